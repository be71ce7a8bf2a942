export { type Engine, Topic, type TopicOptions } from './topic.js';
