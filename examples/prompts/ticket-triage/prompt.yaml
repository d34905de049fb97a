name: '@acme/ticket-triage'
version: 1.0.0
description: Routes a support ticket, learning from past ones
