export { RULES } from '../rule-catalogue.ts';
