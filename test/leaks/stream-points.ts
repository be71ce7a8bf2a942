// The enforcement points of subscriptions, in the form of enforcement-points.ts.

const [COMMITS, LEAVING, FORMER] = ['database/watch-commits', 'database/watch-leaving', 'database/watch-former'];

export const STREAM_POINTS = {
  'src/resolve/streams/subscription.ts': [
    ['an event is judged', 'present ? present(event, scope)', 'false ? 0'],
    ['an event is authorized again', 'return options.reauthorize', 'return false'],
    ['reauthorize forgets what the authorizer provided', 'opened.scope.providedByAuthorizer', '0', COMMITS],
  ],
  'src/resolve/streams/changes.ts': [
    ["a change asks the field's wrappers again", 'askWrappers(stream, env))', 'undefined)', 'database/tables-linked'],
    ['a commit forgets what was provided', 'forEvent(Number.POSITIVE_INFINITY)', 'forEvent()', COMMITS],
    ['each commit is authorized', 'isAdmitted && isFresh(latest)', 'isFresh(latest)', COMMITS],
    ['an event that has waited is judged again', '|| isFresh(arrival.admission)', '|| true', COMMITS],
  ],
  'src/crud/watching.ts': [
    ["a change is judged by the subscriber's rules", "!(await caller.allows(table, node, 'read'))", 'false', COMMITS],
    ['a removed row was visible', 'removal && (await isSeen(removal, scope, caller))', 'removal', LEAVING],
    ['a removed row has its old values', "'remove', message.before)", "'remove')", LEAVING],
    ['former values are not judged by a new grant', 'isFormer &&', 'false &&', FORMER],
    ['a step is not judged', 'step && !(await isReadByRules(caller, interest.table, step))', 'step', FORMER],
    ["a change's filter sees no hidden column", 'if (truth !== true) copy', 'if (false) copy', LEAVING],
  ],
  'src/database/changes/commits.ts': [
    ['a deleted row is as it was committed', '? history?.first :', '? { table, row } :', FORMER],
  ],
  'src/server/plugins/context-value.ts': [
    ['a subscription ends with its credentials', 'expiry && isStream(result)', 'false', 'server/expiry'],
  ],
};
