import { expose } from 'comlink';
import { Controller } from './controller.js';

expose(new Controller());
