const ARRAYS = { Uint8Array, Int32Array, Float32Array, Float64Array, BigUint64Array } as const;

/** Tags what JSON cannot hold. */
function tag(this: Record<string, unknown>, key: string): unknown {
  const value = this[key];
  if (typeof value === 'bigint') return { $: 'bigint', text: `${value}` };
  if (typeof value === 'number' && !Number.isFinite(value))
    return { $: 'number', text: `${value}` };
  if (!ArrayBuffer.isView(value)) return value;
  const kind = Object.entries(ARRAYS).find(([, Kind]) => value instanceof Kind)?.[0];
  if (!kind) throw new TypeError(`a ${value.constructor.name} cannot be sent to a queue`);
  const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return { $: kind, text: bytes.toString('base64') };
}

function untag(_key: string, value: unknown): unknown {
  const { $: kind, text } = (value ?? {}) as { $?: unknown; text?: unknown };
  if (typeof kind !== 'string' || typeof text !== 'string') return value;
  if (kind === 'bigint') return BigInt(text);
  if (kind === 'number') return Number(text);
  if (!Object.hasOwn(ARRAYS, kind)) return value;
  const { buffer } = new Uint8Array(Buffer.from(text, 'base64'));
  return new ARRAYS[kind as keyof typeof ARRAYS](buffer);
}

/** JSON that also holds bigints, infinities and typed arrays. Reading it runs no code. */
export function encode(value: unknown): string {
  return JSON.stringify(value, tag);
}

export function decode(text: string): unknown {
  return JSON.parse(text, untag);
}
