// The module that it imports does not exist.
import { gone } from './gone.js'; // ! load-failed gone.js

export const kept = gone;
