export { runScenario } from './run-scenario';
export { Simulation, type RunOptions } from './simulation';
