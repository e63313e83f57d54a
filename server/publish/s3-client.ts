import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { InputError } from '../../processing/errors.ts';
import { quoted } from '../../processing/wording.ts';
import { encodePath } from '../clients/links.ts';

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  query?: string;
  headers?: Record<string, string>;
  body?: Uint8Array<ArrayBuffer> | string;
}

export interface S3Answer {
  text: string;
  etag: string;
}

/** Sends a request about one object. Undefined if the object is not there. */
export type S3Client = (path: string, request: S3Request) => Promise<S3Answer | undefined>;

const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 200;
/** For one part of an upload, on a slow line. */
const TIMEOUT_MS = 15 * 60_000;

const REMEDIES: Record<string, string> = {
  NoSuchBucket: 'Create the bucket, or check its name',
  PermanentRedirect: "Set AWS_REGION to the bucket's region",
  AuthorizationHeaderMalformed: "Set AWS_REGION to the bucket's region",
  RequestTimeTooSkewed: "Set this machine's clock",
};

export function xmlValue(text: string, element: string): string | undefined {
  return new RegExp(`<${element}>([^<]*)</${element}>`).exec(text)?.[1];
}

function bucketUrlOf(bucket: string, region: string, endpoint: string | undefined): string {
  // A bucket with a dot in its name does not fit Amazon's certificate as a host name.
  if (!endpoint)
    return bucket.includes('.')
      ? `https://s3.${region}.amazonaws.com/${bucket}`
      : `https://${bucket}.s3.${region}.amazonaws.com`;
  if (/^https?:\/\//.test(endpoint) && URL.canParse(endpoint)) return `${endpoint.replace(/\/+$/, '')}/${bucket}`;
  throw new InputError({
    problem: `the endpoint ${quoted(endpoint)} is not a web address`,
    remedy: 'Give one such as https://s3.example.org',
  });
}

/** For "s3://BUCKET/PREFIX", with the keys in the environment. No other source of keys is tried. */
export function s3Client(address: string, endpoint: string | undefined, env = process.env): S3Client {
  const refuse = (problem: string, remedy: string) => new InputError({ file: address, problem, remedy });
  const [bucket, ...prefix] = address.slice('s3://'.length).split('/').filter(Boolean);
  if (!/^[\w.-]+$/.test(bucket ?? '') || [bucket, ...prefix].some((part) => /^\.\.?$/.test(part)))
    throw refuse('this names no bucket and prefix', 'Write it as s3://BUCKET/PREFIX');
  const {
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  } = env;
  if (!accessKeyId || !secretAccessKey)
    throw refuse('there are no keys for it', 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1';
  const bucketUrl = bucketUrlOf(bucket, region, endpoint || env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL);
  const signer = new AwsClient({ accessKeyId, secretAccessKey, sessionToken, region, service: 's3' });

  const send = async (path: string, { method, query, headers, body }: S3Request) => {
    const url = `${bucketUrl}/${encodePath([...prefix, path].join('/'))}${query ? `?${query}` : ''}`;
    // With this the service refuses a body that was damaged on the way.
    const checksum = body && { 'Content-MD5': createHash('md5').update(body).digest('base64') };
    const signed = await signer.sign(url, { method, headers: { ...headers, ...checksum }, body });
    const response = await fetch(signed, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
    return { status: response.status, text: await response.text(), etag: response.headers.get('ETag') ?? '' };
  };

  return async (path, request) => {
    for (let attempt = 1; ; attempt++) {
      const answer = await send(path, request).catch(
        (error: Error & { cause?: { code?: string } }) => error.cause?.code ?? error.message,
      );
      // The end of an upload in parts can fail under status 200.
      const code =
        typeof answer === 'object' &&
        answer.text.includes('<Error') &&
        (answer.status >= 300 || request.method === 'POST')
          ? xmlValue(answer.text, 'Code')
          : undefined;
      if (
        (typeof answer === 'string' || answer.status >= 500 || answer.status === 429 || code === 'InternalError') &&
        attempt < ATTEMPTS
      ) {
        await sleep(FIRST_PAUSE_MS * 3 ** (attempt - 1));
        continue;
      }
      if (typeof answer === 'string')
        throw refuse(
          `${new URL(bucketUrl).origin} cannot be reached (${answer})`,
          'Check --endpoint and the network, and run the command again',
        );
      if (answer.status < 300 && !code) return answer;
      if (answer.status === 404 && (code ?? 'NoSuchKey') === 'NoSuchKey' && !request.body) return undefined;
      throw refuse(
        `the service answers ${answer.status}${code ? ` (${code})` : ''} for ${path}`,
        REMEDIES[code ?? ''] ??
          (answer.status < 500
            ? 'Check the keys, and that they may list the bucket, and read, write and delete in it'
            : 'Run the command again later'),
      );
    }
  };
}
