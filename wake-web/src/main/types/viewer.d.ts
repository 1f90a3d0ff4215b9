// What the viewer's routes send. Only the viewer uses them, so they may change with it.

type Params = Record<string, string>;

interface Page<Data> {
  title: string;
  icon: string;
  /** How many things wait on this page. */
  badge?(pulse: Pulse): number;
  load(params: Params): Promise<Data>;
  view(data: Data, params: Params): unknown;
  drawn?(data: Data): void;
  key?(event: KeyboardEvent, data: Data): void;
  /** Whether it changes even without new events. */
  isBusy?(data: Data | undefined): boolean;
}

interface Pulse {
  project: string;
  read_only: boolean;
  events: number;
  blockers: number;
  proposed: number;
}

interface Edit {
  action: string;
  id?: string;
  text?: string;
  kind?: string;
  fields?: Params;
}

interface Named {
  id: string;
  event_id: string;
  kind: string;
  status: string;
  text: string;
  scope: string;
  created_at: string;
}

interface Brief extends Named {
  hard: boolean;
  by: string;
}

interface Item extends Named {
  provider: string;
  history?: { time: string; action: string; provider: string; note?: string }[];
  [field: string]: unknown;
}

interface EntryKind {
  name: string;
  item_kind: string;
  text_field: string;
  fields: { name: string; help: string; shape: string }[];
}

interface Graph {
  cut: boolean;
  nodes: Brief[];
  edges: [string, string][];
}

interface Detail {
  item: Item;
  chain: Graph;
  graph: Graph;
}

interface Briefing {
  budget: number;
  bytes: number;
  sections: {
    title: string;
    text: string;
    bytes: number;
    left_out: number;
    needless: number;
    examples: Brief[];
  }[];
}

interface Queue {
  totals: { conflicts: number; proposed: number; stale: number };
  conflicts: { id: string; items: Item[] }[];
  proposed: Item[];
  stale: Item[];
}

interface Row {
  time: string;
  kind: string;
  provider: string;
  author: string;
  session: string;
  outcome: string;
  text: string;
  event_id: string;
  item: string;
}

interface Sitting {
  id: string;
  provider: string;
  start: string;
  title: string;
}

interface SessionFacts {
  id: string;
  title: string;
  state: string;
  provider: string;
  author?: string;
  branch?: string;
  last_active_at: string;
}

interface SessionRow extends SessionFacts {
  gist: string;
  failing: number;
  uncommitted: number;
}

interface Session extends SessionFacts {
  awaits_answer: boolean;
  worktree?: string;
  started_at: string;
  request?: string;
  follow_ups: { kind: string; text: string; about?: string; corrects: boolean }[];
  plan?: string;
  outcome?: string;
  last_words?: string;
  left_to_do?: string;
  files: { path: string; edits: number; committed: boolean }[];
  checks: { command: string; outcome: string; output: string; outdated: boolean }[];
  commits: { hash: string; subject: string }[];
  pull_requests: string[];
  findings: Brief[];
  logged: Brief[];
  more_logged: number;
}

interface SessionDetail {
  id: string;
  session?: Session;
}

interface Repeat {
  name: string;
  count: number;
  last: string;
  detail: string;
  item?: string;
}

interface Trends {
  first: string;
  last: string;
  bin_days: number;
  counts: Record<
    | 'sessions'
    | 'prompts'
    | 'calls'
    | 'failures'
    | 'items'
    | 'denials'
    | 'briefing_bytes'
    | 'reminder_bytes',
    number[]
  >;
  failures: Repeat[];
  denials: Repeat[];
}

declare const Chart: typeof import('chart.js').Chart;

interface Spent {
  seconds: number;
  turns: number;
  input_tokens: number;
  output_tokens: number;
  cost_usd: number | null;
}

interface Run extends Spent {
  id: string;
  title: string;
  pipeline: string;
  status: string;
  summary: string;
  created_at: string;
  pull_request: string;
  stages: (Spent & { name: string; status: string; client: string })[];
}

interface RunList {
  paused: boolean;
  total: number;
  runs: Run[];
}
