// The shapes of the server's messages; docs/web-protocol.md says what they mean. Only the type
// checker reads this file.

/** @typedef {'c' | 't' | 'm'} Model */
/** @typedef {'watch' | 'type' | 'manage'} Access */
/** @typedef {'floppy' | 'hard-disk' | 'tape'} MediumKind */
/** @typedef {{title: string, detail: string, model: Model}} Kind */
/** @typedef {{name: string, fullName: string, role: string}} User */
/** @typedef {{name: string, model: Model, owner: string, access: Access}} ListedMachine */
/** @typedef {{name: string, kind: MediumKind, medium: number | null}} Drive */
/** @typedef {{number: number, kind: MediumKind, label: string, protected: boolean}} Medium */

/**
 * @typedef {object} Machine
 * @property {string} name
 * @property {Model} model
 * @property {Access} access
 * @property {number} speed
 * @property {number} printed
 * @property {Drive[]} drives
 * @property {Medium[]} media
 * @property {'A' | 'B'} tapeSide
 * @property {{user: string, access: Access}[]} shares
 */

/**
 * @typedef {object} Lesson
 * @property {number} hand
 * @property {boolean} frozen
 * @property {'none' | 'watching' | 'typing'} attention
 * @property {boolean} onShow
 * @property {boolean} showing
 * @property {boolean} locked
 * @property {number} unread
 * @property {string} message
 */

/**
 * @typedef {object} Student
 * @property {number} id
 * @property {string} name
 * @property {string} login
 * @property {boolean} online
 * @property {number} hand
 * @property {boolean} onShow
 * @property {string} trouble
 */

/**
 * @typedef {object} SchoolClass
 * @property {number} id
 * @property {string} name
 * @property {boolean} open
 * @property {boolean} frozen
 * @property {string} shown
 * @property {boolean} hasLesson
 * @property {number} watching
 * @property {boolean} typing
 * @property {Student[]} students
 */

/**
 * @typedef {object} State
 * @property {'lobby' | 'first-password' | 'home' | 'machine' | 'class' | 'bbs'} view
 * @property {boolean} guests
 * @property {boolean} accounts
 * @property {Kind[]} kinds
 * @property {User | null} user
 * @property {ListedMachine[]} machines
 * @property {Machine | null} machine
 * @property {{model: Model, keys: boolean} | null} screen
 * @property {Lesson | null} lesson
 * @property {{id: number, name: string, teacher: string}[] | null} classes
 * @property {SchoolClass | null} class
 * @property {boolean} hasBbs
 * @property {{rows: {text: string, colour: number}[][], row: number, column: number} | null} bbs
 */

/** @typedef {{name: string, size: number}} FileEntry */
/** @typedef {{label: string, taken: number}} Snapshot */

/**
 * @typedef {object} ReportLine
 * @property {string} name
 * @property {string} login
 * @property {boolean} failed
 * @property {string} note
 * @property {string} password
 */

/**
 * @typedef {object} Results
 * @property {FileEntry[]} [download]
 * @property {FileEntry[]} [files]
 * @property {Snapshot[]} [snapshots]
 * @property {string[]} [students]
 * @property {ReportLine[]} [report]
 */

/** @typedef {{message: number, upload: number}} Limits */

/**
 * @typedef {{type: 'hello', visit: string, resumed: boolean, limits: Limits}
 *   | {type: 'state'} & State
 *   | {type: 'notice', text: string}
 *   | {type: 'cookie'}
 *   | {type: 'pong'}
 *   | {type: 'end', reason: string, text: string}
 *   | {type: 'done', id: number} & Results
 *   | {type: 'failed', id: number, error: string}
 *   | {type: 'send', id: number}
 *   | {type: 'progress', id: number, bytes: number}} Message
 */

/** @typedef {Record<string, string | number | boolean | number[] | undefined>} Fields */

export {};
