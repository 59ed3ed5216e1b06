import path from 'node:path';
import { expand, type Scope } from '../settings/expansion';
import type { EnvironmentLayer, LayeredEnvironment } from '../settings/layered-environment';
import { within } from '../settings/origin';
import type { Workspace } from '../settings/workspace';
import { parseScriptCall, type ScriptEnvironments } from '../system/setup-script';
import type { Kit } from './kit';
import { architecturesOf, installationOf, vcvarsCall } from './visual-studio';

interface KitEnvironmentContext {
  readonly workspace: Workspace;
  readonly scope: Scope;
  readonly scripts: ScriptEnvironments;
  readonly signal?: AbortSignal;
}

/** Adds the kit's layers: Visual Studio, then the setup script, then `environmentVariables`. */
export async function withKitEnvironment(
  base: LayeredEnvironment,
  kit: Kit,
  { workspace, scope, scripts, signal }: KitEnvironmentContext,
): Promise<LayeredEnvironment> {
  const { host, log } = workspace;
  const context = { host, log, cwd: workspace.folder.path, signal };
  let environment = base;

  if (kit.visualStudio !== undefined) {
    const origin = within(kit.origin, 'visualStudio');
    const architectures = architecturesOf(kit);
    const key = [kit.visualStudio, architectures, kit.visualStudioArguments];
    const variables = await scripts.ofToolchain(key, await environment.evaluate(), context, async () =>
      vcvarsCall(await installationOf(kit, host), architectures, kit.visualStudioArguments),
    );
    environment = environment.withLiteral(origin, variables);
    if (!kit.compilers)
      environment = environment.withLiteral(origin, Object.entries({ CC: 'cl.exe', CXX: 'cl.exe' }));
  }

  if (kit.environmentSetupScript !== undefined && kit.environmentSetupScript.trim() !== '') {
    const call = await parseScriptCall(
      await expand(kit.environmentSetupScript, environment.scope(scope)),
      context,
    );
    const variables = await scripts.ofScript(call, await environment.evaluate(), context);
    environment = environment.withScript(within(kit.origin, 'environmentSetupScript'), call.text, variables);
  }

  return writtenLayersOf(kit, host.platform).reduce(
    (below, layer) => below.withWritten(layer, scope),
    environment,
  );
}

/** The kit's layers that need no script. */
export function writtenLayersOf(kit: Kit, platform: NodeJS.Platform): EnvironmentLayer[] {
  const own = {
    origin: within(kit.origin, 'environmentVariables'),
    variables: kit.environmentVariables ?? {},
  };
  return platform === 'win32' ? [own, mingwPathLayer(kit)] : [own];
}

/** MinGW's compiler finds its own DLLs, and CMake its make, only on PATH. */
function mingwPathLayer(kit: Kit): EnvironmentLayer {
  const compiler = kit.compilers?.C ?? kit.compilers?.CXX ?? '';
  const isMinGW = /(gcc|g\+\+)[^/\\]*$/i.test(compiler) && /[/\\]/.test(compiler);
  const folder = kit.environmentVariables?.CMT_MINGW_PATH ?? (isMinGW ? path.dirname(compiler) : undefined);
  return {
    origin: { ...kit.origin, isImplicit: true },
    variables: folder === undefined ? {} : { PATH: `${folder}${path.delimiter}\${env:PATH}` },
  };
}
