import type { DataFetchingEnvironment } from 'graphql-model-builder';

export class Guard { // ! not-an-authorizer Guard
  allow(env: DataFetchingEnvironment) {
    return env.context === 'admin';
  }
}
