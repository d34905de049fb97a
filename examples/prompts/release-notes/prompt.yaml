name: '@acme/release-notes'
version: 1.0.0
description: Turns merged changes into release notes
