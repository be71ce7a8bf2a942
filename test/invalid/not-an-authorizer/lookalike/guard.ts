interface Guard {
  allow(): boolean;
}

export class OtherAuthorizer implements Guard { // ! not-an-authorizer OtherAuthorizer
  allow = () => false;
}
