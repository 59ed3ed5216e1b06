import { openProject } from '../support/core';

/** Windows programs need more than PATH to start. */
export const windowsVariables = Object.fromEntries(
  ['SystemRoot', 'ComSpec', 'PATHEXT', 'TEMP'].map((name) => [name, process.env[name]]),
);

export function openWindowsProject({ env = {}, settings = {}, ...options } = {}) {
  return openProject({
    ...options,
    env: { ...windowsVariables, ...env },
    settings: { generator: 'Ninja', ...settings },
  });
}

export const batch = (...lines) => ['@echo off', ...lines, ''].join('\r\n');

/** The environment that CMake would be given. */
export async function environmentOf(project) {
  return (await project.plan()).setup.configure.environment.variables;
}
