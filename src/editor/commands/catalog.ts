/** All that is known about one command. The manifest, the types and the reference derive from it. */
export interface CommandDefinition {
  /** Without one, the command is for programs and `${command:…}` only. */
  readonly title?: string;
  readonly description: string;
  /** As programs pass them. */
  readonly args?: string;
  readonly key?: string;
  /** When the palette offers it. */
  readonly when?: string;
  /** It resolves to an exit code, also when it fails. Other commands then resolve to `null`. */
  readonly hasExitCode?: boolean;
}

/** Context keys. Users' key bindings rely on the first two, which CMake Tools sets as well. */
export const contextKeys = {
  hasProject: 'cmake:enableFullFeatureSet',
  isBusy: 'cmake:isBuilding',
  hasSeveralProjects: 'cmake:multiProject',
};

const folder = 'folder?';
const launchArgs = 'folder?, or { folder?, targetName? }';

const operation = (
  title: string,
  description: string,
  more?: Partial<CommandDefinition>,
): CommandDefinition => ({
  title,
  description,
  args: folder,
  hasExitCode: true,
  ...more,
});

export const commandGroups = {
  Kits: {
    'cmake.scanForKits': {
      title: 'Scan for Kits',
      description: 'Finds compilers and saves them as user kits.',
    },
    'cmake.selectKit': { title: 'Select a Kit', description: 'Asks which kit to use.', args: folder },
    'cmake.setKitByName': { description: 'Selects a kit.', args: 'name, folder?' },
    'cmake.editKits': { title: 'Edit User-Local CMake Kits', description: 'Opens the user kits file.' },
  },
  Variants: {
    'cmake.setVariant': {
      title: 'Select Variant',
      description: 'Selects a variant.',
      args: 'folder?, label?',
    },
  },
  Operations: {
    'cmake.configure': operation('Configure', 'Runs CMake, whether or not anything changed.'),
    'cmake.cleanConfigure': operation(
      'Delete Cache and Reconfigure',
      'Deletes `CMakeCache.txt` and `CMakeFiles`, then configures.',
    ),
    'cmake.fullCleanConfigure': operation(
      'Delete Build Directory and Reconfigure',
      'Empties the build directory, then configures.',
    ),
    'cmake.cleanConfigureAndBuild': operation(
      'Delete Cache, Reconfigure and Build',
      'Deletes the cache, configures and builds.',
    ),
    'cmake.fullCleanConfigureAndBuild': operation(
      'Delete Build Directory, Reconfigure and Build',
      'Empties the build directory, configures and builds.',
    ),
    'cmake.build': operation('Build', 'Builds the build target, configuring first if needed.', {
      key: 'f7',
      args: 'folder?, target?',
    }),
    'cmake.buildWithTarget': operation(
      'Build Target',
      'Builds one target, and leaves the build target as it is.',
      { key: 'shift+f7', args: 'target?' },
    ),
    'cmake.install': operation('Install', 'Builds and installs.'),
    'cmake.clean': operation('Clean', 'Deletes what the build made.'),
    'cmake.cleanRebuild': operation('Clean Rebuild', 'Cleans, then builds.'),
    'cmake.stop': {
      title: 'Cancel Build',
      description: 'Cancels what runs and what waits.',
      args: folder,
      when: contextKeys.isBusy,
    },
    'cmake.showConfigureCommand': operation(
      'Show Configure Command',
      'Prints the configure command without running it.',
    ),
    'cmake.showBuildCommand': operation('Show Build Command', 'Prints the build command without running it.'),
  },
  Targets: {
    'cmake.setDefaultTarget': {
      title: 'Set Build Target',
      description: 'Selects what Build builds.',
      args: 'folder?, target?',
    },
    'cmake.selectLaunchTarget': {
      title: 'Set Launch/Debug Target',
      description: 'Selects the program to start, and resolves to its path.',
      args: 'folder?, target?',
    },
    'cmake.selectBuildAndLaunchTarget': {
      title: 'Set Build and Launch/Debug Target',
      description: 'Makes one program both targets.',
      args: 'folder?, target?',
    },
  },
  'Launch substitutions': {
    'cmake.launchTargetPath': {
      description: "Builds the launch target and gives the program's path.",
      args: launchArgs,
    },
    'cmake.launchTargetDirectory': { description: 'Builds it and gives its folder.', args: launchArgs },
    'cmake.launchTargetFilename': { description: 'Builds it and gives its file name.', args: launchArgs },
    'cmake.launchTargetName': { description: "Builds it and gives the target's name.", args: launchArgs },
    'cmake.launchTargetProgramPath': {
      description: 'An older name of `cmake.launchTargetPath`.',
      args: launchArgs,
    },
    'cmake.getLaunchTargetPath': { description: "The program's path, without building.", args: launchArgs },
    'cmake.getLaunchTargetDirectory': { description: 'Its folder, without building.', args: launchArgs },
    'cmake.getLaunchTargetFilename': { description: 'Its file name, without building.', args: launchArgs },
    'cmake.getLaunchTargetName': { description: "The target's name, without building.", args: launchArgs },
  },
  'Project substitutions': {
    'cmake.buildKit': { description: "The kit's name.", args: folder },
    'cmake.buildType': { description: 'The build type.', args: folder },
    'cmake.buildDirectory': { description: 'The build directory.', args: folder },
    'cmake.buildTargetName': { description: 'The build target.', args: folder },
    'cmake.tasksBuildCommand': { description: 'The build command, for a shell task.', args: folder },
    'cmake.cacheVariable': {
      description: 'The value of a cache entry.',
      args: '{ name, default?, folder? }',
    },
    'cmake.executableTargets': { description: 'The programs, as a list of `{ name, path }`.', args: folder },
    'cmake.activeFolderName': { description: "The name of the active project's workspace folder." },
    'cmake.activeFolderPath': { description: 'The path of that folder.' },
  },
  Projects: {
    'cmake.selectActiveFolder': {
      title: 'Select Active Folder',
      description: 'Selects the project that commands act on.',
      args: folder,
      when: contextKeys.hasSeveralProjects,
    },
  },
  Troubleshooting: {
    'cmake.viewLog': { title: 'Open the CMake Tools Log File', description: "Opens this window's full log." },
    'cmake.clearBuildDiagnostics': {
      title: 'Clear Build Diagnostics',
      description: 'Removes the problems of builds.',
    },
    'cmake.resetState': {
      title: 'Reset CMake Tools Extension State (For troubleshooting)',
      description: "Forgets this workspace's selections. It deletes no file.",
    },
  },
} satisfies Record<string, Record<string, CommandDefinition>>;

type Groups = typeof commandGroups;
export type CommandId = { [Group in keyof Groups]: keyof Groups[Group] }[keyof Groups];

/** Arguments come from key bindings and other extensions, so nothing is known about them. */
export type Handler = (...args: unknown[]) => unknown;
export type Handlers<Group extends keyof Groups> = Record<keyof Groups[Group], Handler>;

export const commandDefinitions = Object.assign({}, ...Object.values(commandGroups)) as Record<
  CommandId,
  CommandDefinition
>;
export const commandIds = Object.keys(commandDefinitions) as CommandId[];
