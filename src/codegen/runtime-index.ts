// What the build works out about a language's folder of `runtime/`, in `scripts/runtime/`.

/** Source text, and the declarations and imports that it names. */
export interface Code {
  text: string;
  needs: string[];
}

export interface Declaration {
  name: string;
  room: string;
  /** Whether it is gone after compiling, so that TypeScript must import it with `type`. */
  isType: boolean;
  /** In Python, the needs that must exist before it is defined, called or constructed. */
  firstNeeds: string[];
  /** In Python, what it imports inside its functions. */
  lazyNeeds: string[];
  /** Its text in order, comments included. A part with a key is a row of a table. */
  parts: (Code & { key?: string })[];
}

/** A name from outside the runtime. */
export interface Import {
  name: string;
  /** Undefined where the name is a module's own. */
  from?: string;
}

/** A folder of the runtime, and a file of a package. */
export interface Room {
  summary: string;
  /** Whether Python imports it only on first use. */
  isLazy: boolean;
}

export interface RuntimeIndex {
  rooms: Record<string, Room>;
  /** Each comes after those of the files that its own file imports. */
  declarations: Declaration[];
  imports: (Import & { room: string })[];
}
