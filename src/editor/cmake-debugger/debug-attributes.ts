import * as z from 'zod';

export const CMAKE_DEBUG_TYPE = 'cmake';

/** What a `cmake` entry of launch.json may say. */
export const debugAttributesSchema = z
  .object({
    cmakeDebugType: z
      .enum(['configure', 'script', 'external'])
      .describe("Debug this project's configure, a script, or a CMake that was started elsewhere."),
    scriptPath: z.string().optional().describe('For script: the file to run.'),
    scriptArgs: z
      .array(z.string())
      .optional()
      .describe('For script: its arguments. Those that start with -D set variables.'),
    scriptEnv: z
      .array(z.object({ name: z.string(), value: z.string() }))
      .optional()
      .describe('For script: environment variables.'),
    pipeName: z
      .string()
      .optional()
      .describe('The pipe or socket to talk over. For external: the value of --debugger-pipe.'),
    dapLog: z.string().optional().describe("A file for CMake's log of the conversation."),
    clean: z.boolean().optional().describe('For configure: delete the cache first.'),
    configureAll: z.boolean().optional().describe('For configure: take every project in turn.'),
  })
  .superRefine((attributes, context) => {
    const needed = ({ script: 'scriptPath', external: 'pipeName', configure: undefined } as const)[
      attributes.cmakeDebugType
    ];
    if (needed && !attributes[needed])
      context.addIssue({ code: 'custom', path: [needed], message: 'is missing' });
  });

export type DebugAttributes = z.output<typeof debugAttributesSchema>;
