// The routes that only the local stack has. They show and drive the simulator.
import * as z from 'zod';
import { type Checked, refused } from '../../core/problem.ts';
import { type Answer, jsonAnswer, RequestError, refusalAnswer } from '../../service/http/answer.ts';
import { jsonOf } from '../../service/http/request.ts';
import type { OpenCall, Routes } from '../../service/http/route.ts';
import type { Simulator } from '../simulator/simulator.ts';

export type SimulatorRoutes = Readonly<Record<string, (call: Pick<OpenCall, 'request'>) => Promise<Answer>>>;

const restart = z.strictObject({ enb: z.string() });
const failure = z.strictObject({ cells: z.array(z.string()).min(1) });

export function labRoutes(simulator: Simulator | undefined, alarms: readonly unknown[]): Routes {
  return { ...simulatorRoutes(simulator), 'GET /lab/alarms': async () => jsonAnswer(alarms) };
}

export function simulatorRoutes(simulator: Simulator | undefined): SimulatorRoutes {
  const running = (): Simulator => {
    if (simulator) return simulator;
    throw new RequestError(
      404,
      'no-simulator',
      'this stack runs with --no-simulator or --mmes, and simulates nothing itself; with --mmes, ask at that port',
    );
  };
  const drive =
    (act: (body: unknown) => Checked<unknown>) =>
    async (call: Pick<OpenCall, 'request'>): Promise<Answer> => {
      const result = act(await jsonOf(call));
      return result.ok ? jsonAnswer(result.value ?? {}) : { ...refusalAnswer(400, result.problems), cap: undefined };
    };

  return {
    'GET /lab/air': async () => jsonAnswer(running().air()),
    'PUT /lab/faults': drive((body) => running().setFaults(body)),
    'POST /lab/restart': drive((body) => {
      const { data } = restart.safeParse(body);
      return data ? running().restart(data.enb) : refused('bad-body', 'name one eNB: {"enb": "293-41-1000"}');
    }),
    'POST /lab/failure': drive((body) => {
      const { data } = failure.safeParse(body);
      return data ? running().fail(data.cells) : refused('bad-body', 'name the cells: {"cells": ["293-41-256001"]}');
    }),
  };
}
