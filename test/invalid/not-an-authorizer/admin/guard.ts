export class AdminAuthorizer { // ! not-an-authorizer AdminAuthorizer
  allow = () => false;
}
