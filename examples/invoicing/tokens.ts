import { randomBytes } from 'node:crypto';
import type { OperationDetails } from 'graphql-model-builder/server';
import { jwtVerify, SignJWT } from 'jose';
import { Caller } from './model/caller.js';

// Without TOKEN_SECRET, only the tokens that this process has signed are accepted.
const secret = process.env.TOKEN_SECRET ? new TextEncoder().encode(process.env.TOKEN_SECRET) : randomBytes(32);

/** What an identity provider would give a user whose address it has verified. */
export function tokenFor(email: string, life = '8h'): Promise<string> {
  return new SignJWT({ sub: email, aud: 'invoicing' })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime(life)
    .sign(secret);
}

export async function context({ headers, connectionParams, expireAt }: OperationDetails): Promise<Caller> {
  // A browser cannot set headers on a WebSocket, so there they come with the connection.
  const sent = (name: string): string | undefined => (connectionParams?.[name] ?? headers.get(name))?.toString();
  const checks = { algorithms: ['HS256'], audience: 'invoicing', requiredClaims: ['sub', 'exp'] };
  const token = sent('authorization')?.replace(/^Bearer /, '') ?? '';
  const verified = await jwtVerify<{ sub: string; exp: number }>(token, secret, checks).catch(() => undefined);
  if (!verified) return new Caller();
  expireAt(new Date(verified.payload.exp * 1000));
  return new Caller(verified.payload.sub, sent('organisation'));
}
