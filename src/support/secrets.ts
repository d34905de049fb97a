const secrets = new Set<string>();

/** Masking a shorter text would garble ordinary words. */
const SHORTEST_SECRET = 6;

/** Marks a text as one that `redact` masks, in case a server echoes it. */
export function keepSecret(secret: string): void {
  if (secret.length < SHORTEST_SECRET) return;
  secrets.add(secret).add(JSON.stringify(secret).slice(1, -1)).add(encodeURIComponent(secret));
}

export function redact(text: string): string {
  let masked = text;
  for (const secret of secrets) masked = masked.replaceAll(secret, "***");
  return masked;
}
