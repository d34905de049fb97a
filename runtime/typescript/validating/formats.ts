// String formats. `formats.py` accepts the same strings.

function isDate(text: string): boolean {
  const time = Date.parse(text);
  return /^\d{4}-\d\d-\d\d$/.test(text) && !isNaN(time) && new Date(time).toJSON().startsWith(text);
}

function isTime(text: string): boolean {
  const clock = "([01]\\d|2[0-3]):([0-5]\\d)";
  const match = new RegExp(`^${clock}:([0-5]\\d|60)(?:\\.\\d+)?(?:[Zz]|([+-])${clock})$`).exec(
    text,
  );
  if (match?.[3] !== "60") return match !== null;
  // A leap second ends a day in UTC.
  const offset = Number(match[5] ?? 0) * 60 + Number(match[6] ?? 0);
  const minutes = Number(match[1]) * 60 + Number(match[2]) + (match[4] === "-" ? offset : -offset);
  return (minutes + 1440) % 1440 === 1439;
}

function isDateTime(text: string): boolean {
  return isDate(text.slice(0, 10)) && /[Tt ]/.test(text.charAt(10)) && isTime(text.slice(11));
}

function isHostname(text: string): boolean {
  const label = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/i;
  return text.length <= 253 && text.split(".").every((part) => label.test(part));
}

function isEmail(text: string): boolean {
  const [local = "", domain = "", ...rest] = text.split("@");
  const hasAtoms = local.split(".").every((atom) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom));
  return hasAtoms && rest.length === 0 && domain.includes(".") && isHostname(domain);
}

function isUri(text: string): boolean {
  const shape = /^[a-z][a-z0-9+.-]*:[\w.~:/?#[\]@!$&'()*+,;=%-]+$/i;
  return shape.test(text) && !/%(?![0-9a-f]{2})|#[^#]*#/i.test(text);
}

function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);
}

function isIpv4(text: string): boolean {
  const parts = text.split(".");
  return (
    parts.length === 4 && parts.every((part) => /^(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/.test(part))
  );
}

export const FORMATS: Record<string, (text: string) => boolean> = {
  date: isDate,
  time: isTime,
  "date-time": isDateTime,
  hostname: isHostname,
  email: isEmail,
  uri: isUri,
  uuid: isUuid,
  ipv4: isIpv4,
};
