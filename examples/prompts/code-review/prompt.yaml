name: '@acme/code-review'
version: 1.0.0
description: Reviews a diff, and lists its issues line by line
entrypoints: [en, de]
