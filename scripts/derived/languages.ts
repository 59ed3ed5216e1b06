const languages = [
  {
    id: 'cmake',
    aliases: ['CMake'],
    extensions: ['.cmake', '.cmake.in'],
    filenames: ['CMakeLists.txt', 'CMakeLists.txt.in'],
  },
  { id: 'cmake-cache', aliases: ['CMake Cache'], filenames: ['CMakeCache.txt'] },
];

/** Each language has a configuration and a grammar in res/, named after its id. */
export function languageContributions() {
  return {
    languages: languages.map((language) => ({
      ...language,
      configuration: `./res/${language.id}.language-configuration.json`,
    })),
    grammars: languages.map(({ id }) => ({
      language: id,
      scopeName: `source.${id}`,
      path: `./res/${id}.tmLanguage.json`,
    })),
  };
}
