// The build puts these into the script.

declare const WORKER_SOURCE: string;
declare const LESSONS: readonly import('../core/project.ts').Lesson[];
declare const STD_NAMES: readonly string[];
