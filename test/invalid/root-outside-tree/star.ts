export const first = 1;
export * from './.outside/queries.js'; // ! root-outside-tree Outside
