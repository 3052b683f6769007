export { type PersistenceOptions, withPersistence } from './with-persistence';
