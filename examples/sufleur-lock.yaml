resolved:
    '@acme/code-review':
        version: 1.0.0
        integrity_sha: sha256-ffaf5e558da8fa75da896d35945a14529b2153bae0406d80353e1bbbf3ed14de
        constraint: ^1.0.0
        status: PUBLISHED
        resolved_at: 2026-12-21T15:48:00Z
        content_sha: sha256-6f3a8719e414f5fdc349d6dc3465408ac128d2721caae9fadc78c85bc8230855
    '@acme/release-notes':
        version: 1.0.0
        integrity_sha: sha256-a2d0e0de4cb99aa831828b788c78ef5f7f0fa8737c7a0d32fcfb2165fbee29be
        constraint: ^1.0.0
        status: PUBLISHED
        resolved_at: 2026-12-21T15:48:00Z
        content_sha: sha256-4457eff70ab550a1561f95bbd61139399dbfec4f14b22948bd8470bdc4283e06
    '@acme/support-agent':
        version: 1.0.0
        integrity_sha: sha256-c7e85dbb4a4099d5337735c32e9b18eb46ea1f308c24ffb0a14eb96452d19d9c
        constraint: ^1.0.0
        status: PUBLISHED
        resolved_at: 2026-12-21T15:48:00Z
        content_sha: sha256-6bd253b4100006e4e8e884259a73d9fadcfd9ccb45a72dbfaf1968ef2dc8787a
    '@acme/ticket-triage':
        version: 1.0.0
        integrity_sha: sha256-efecb02468057fc077f5f94876a68253e72c328e00f12f95a3beea6ba3d54ba3
        constraint: ^1.0.0
        status: PUBLISHED
        resolved_at: 2026-12-21T15:48:00Z
        content_sha: sha256-514930c9259ae9e241ccda8473af0cbcffea4df462c661c323df1d4dc719fa5a
