export { Topic, type TopicOptions } from './topic.js';
