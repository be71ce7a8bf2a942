export class Thrown {}
throw new Error('no database'); // ! load-failed no database
