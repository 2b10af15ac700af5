// The types of the library's answers, which `src/page/` writes, and of the engines that fetch them.

interface Failure {
  message: string;
  /** Where a mistake in the shape's text is, counted from 1. */
  line?: number;
  column?: number;
  /** What the user could give to avoid the failure. */
  needs?: "bound" | "rumas";
  /** The largest bound on stones under which the game graph can be drawn. */
  fitsUpTo?: string;
  /** Whether the worker that sent this is unfit for more work. */
  isFatal?: boolean;
}

interface Reply {
  answer?: unknown;
  error?: Failure;
  progress?: string;
}

interface Description {
  text: string;
  name: string | null;
  rule: string;
  drawing: ShapeForm;
  warnings: string[];
  witness: number[] | null;
  dependenceOnRule: string | null;
  isCycle: boolean;
  /** After an edit, how many comments it removed from the text. */
  lostComments?: number;
}

type Edit =
  | { kind: "place" }
  | { kind: "add"; isRuma: boolean; at: Point }
  | { kind: "move"; vertex: number; to: Point }
  | { kind: "rename"; vertex: number; name: string }
  | { kind: "setRuma"; vertex: number; isRuma: boolean }
  | { kind: "delete"; vertex: number }
  | { kind: "addEdge" | "deleteEdge"; from: number; to: number }
  | { kind: "setRule"; rule: string }
  | { kind: "setUndirected"; isUndirected: boolean };

interface Board {
  /** The stones of each pit, with commas between. */
  text: string;
  total: string;
}

interface Move {
  walk: WalkForm;
  /** The board that the move leaves. */
  board: Board;
  /** Where each of the first stones is sown, with what that vertex then holds if it is a pit. */
  drops: [number, string | null][];
}

interface MoveList {
  moves: Move[];
  /** How many more there are. */
  omitted: number;
}

/** The plays whose walks begin with some vertices. */
interface Plays extends MoveList {
  /** Those vertices, and any more that all of the walks share. */
  start: number[];
  /** The vertices that come next in some walk. */
  next: number[];
}

interface Verdict {
  isWinning: boolean;
  fewestMoves: number | null;
  movesFound: number | null;
  reason: string | null;
  blamed: number[];
}

interface Outcome {
  isWinning: boolean;
  fewestMoves: number | null;
  isShortest: boolean;
}

interface ByStones {
  rows: { stones: string; boards: string }[];
  omitted: number;
  bound: string | null;
}

interface Congruences {
  order: string;
  areExhaustive: boolean;
  list: { text: string; pits: number[] }[];
  omitted: number;
}

/** The answer to each question. */
interface Answers {
  family: string;
  open: string;
  describe: Description;
  edit: Description;
  svg: string;
  tikz: string;
  count: { boards: string; isComplete: boolean };
  byStones: ByStones;
  congruences: Congruences;
  board: Board;
  plays: Plays;
  unplays: MoveList & { isBounded: boolean };
  verdict: Verdict;
  outcomes: { byBoard: Record<string, Outcome | undefined>; isSettled: boolean };
  win: (MoveList & { isShortest: boolean }) | null;
  puzzle: Board;
  fill: { board: Board | null; isLeast: boolean; obstacle: string | null };
  neighbours: GraphForm;
  wholeGraph: GraphForm;
}

/** What a request may hold besides its question. */
interface Details {
  shape?: string;
  board?: string;
  bound?: string;
  name?: string;
  bytes?: number[];
  rumas?: string;
  edit?: Edit;
  shortest?: boolean;
  seed?: number;
  known?: number[];
  start?: number[];
}

type Ask = <Question extends keyof Answers>(
  question: Question,
  details?: Details,
) => Promise<Answers[Question]>;

/** Sends one request, and gives its reply. If `signal` is aborted, the work stops and the reply does not matter. */
type Send = (request: string, signal: AbortSignal, onProgress: (line: string) => void) => Promise<Reply>;

/** What `sowing play` was started with. */
interface Start {
  text?: string;
  board?: string | null;
  file?: { name: string; stamp: string; text: string | null; textWithFlags: string | null };
}

interface SaveOutcome {
  outcome: "saved" | "changedElsewhere" | "dropsComments";
  stamp: string;
  comments?: string[];
}

interface PageData {
  engine: { kind: "server" } | { kind: "worker"; wasm: string; script: string };
  families: string[];
}
