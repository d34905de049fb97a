provider: anthropic
model: your-model
parameters:
  max_tokens: 1024
