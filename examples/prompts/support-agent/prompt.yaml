name: '@acme/support-agent'
version: 1.0.0
description: Answers a customer, looking orders up when it needs to
tools:
  - alias: findOrder
    ref: '@acme/find-order'
    version: 1.0.0
    description: Look up an order by its number.
    input_schema:
      type: object
      properties:
        number: { type: string, pattern: '^[A-Z]-[0-9]+$', description: 'Such as A-1042' }
      required: [number]
    output_schema:
      type: object
      properties:
        status: { enum: [packing, shipped, delivered] }
        arrives: { type: string, format: date }
      required: [status]
