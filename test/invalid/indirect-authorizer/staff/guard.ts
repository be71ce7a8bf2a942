export { Shared } from '../.outside/factory.js'; // ! indirect-authorizer Shared
