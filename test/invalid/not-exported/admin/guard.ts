import { AllowAll, type Authorizer } from 'graphql-model-builder';

class Guard implements Authorizer { // ! not-exported Guard
  allow = () => false;
}

class Heir extends AllowAll {} // ! not-exported Heir
