import type { GraphiQLOptions } from 'graphql-yoga';
import type { HandlerSettings } from './options.js';

export function graphiqlOptions({ graphiql }: HandlerSettings): GraphiQLOptions | false {
  if (!graphiql) return false;
  const { defaultQuery = '{\n  __typename\n}\n', headers } = graphiql === true ? {} : graphiql;
  return {
    title: 'GraphiQL',
    subscriptionsProtocol: 'SSE',
    defaultQuery,
    headers: headers && JSON.stringify(headers, null, 2),
  };
}

/** The page holds all its code, which is 9 MB, so that is imported when a browser first asks. */
export async function renderGraphiQL(options?: GraphiQLOptions): Promise<string> {
  const page = (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options);
  // The options end the page's script, where a `</script>` in a default query would end it early.
  const json = JSON.stringify(options ?? {});
  const at = page.lastIndexOf(json);
  return page.slice(0, at) + json.replaceAll('<', '\\u003c') + page.slice(at + json.length);
}
