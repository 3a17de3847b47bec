// What the server sends, and what a screen is. Every text is ready to show.
import type { CurveData, FrontData, PlanData, WhyData, Wishes } from "../../views/page/types.js";

export type Tone = "good" | "warn" | "bad" | "plain";
export type Verdict = { text: string; tone: Tone };
/** `t` is on the charts' clock, and `input` fits a form's field. */
export type Moment = { t: number; text: string; input: string };

export interface State {
  shops: { id: number; name: string; version: number; plan: number | null; text: string }[];
  searching: { shop: number; proposal: number; progress: number; text: string; live: CurveData | null } | null;
  waiting: number[];
  compiling: { done: number; total: number; text: string } | null;
  unreadable: { name: string; text: string }[];
}

export interface Plan {
  number: number;
  title: string;
  name: string;
  adopted: string;
  now: Moment;
  text: string;
  tone: Tone;
  in_force: boolean;
}

export interface Order {
  name: string;
  customer: string;
  product: string;
  quantity: number | null;
  priority: number;
  due: Moment | null;
  end: Moment | null;
  expected: Moment | null;
  /** When its first step starts, and so when its material is needed. */
  release: Moment | null;
  slack: number | null;
  slack_text: string;
  status: "late" | "at_risk" | "on_time" | "done" | "unplanned";
  status_text: string;
  progress_text: string;
}

export interface Step {
  step: string;
  description: string;
  machine: string;
  machines: string[];
  start: Moment | null;
  end: Moment | null;
  state: "done" | "running" | "broken_off" | "waiting";
  state_text: string;
  when: string;
  people: string;
  pinned: boolean;
}

export type OrderDetail = Order & { why: WhyData | null; steps: Step[] };
export type EventRequest = { kind: string } & Record<string, unknown>;

export interface ShopEvent {
  id: number;
  kind: string;
  text: string;
  entered: string;
  is_new: boolean;
  is_past: boolean;
  order: string | null;
  problem: string;
}

export interface Proposal {
  id: number;
  shop: number;
  kind: "plan" | "replan" | "what_if" | "promise";
  name: string;
  status: "waiting" | "searching" | "done" | "failed" | "stopped";
  revision: number;
  text: string;
  error: string;
  trial: string[];
  against: number | null;
  outdated: string;
  adopted_as: number | null;
  created: string;
}

/** What a proposal has once its first search has ended. */
export interface Found {
  front: FrontData;
  notes: string[];
  schedules: { id: string; text: string }[];
  recommended: number;
  reason: string;
  selected: number;
  selection_note: string;
  wishes: Wishes | null;
  adopted_row: number | null;
  more_time: string;
  promise: string[] | null;
  trial_requests: EventRequest[];
}

export type OrderLine = { order: string; text: string };

export interface Comparison {
  sentences: string[];
  /** One line that holds the two plans against each other. */
  summary: string;
  gains: OrderLine[];
  losses: OrderLine[];
  moves: (OrderLine & { step: string; machine: string })[];
}

/** One option of a proposal. */
export interface Candidate extends Comparison {
  id: string;
  verdict: Verdict;
  against: string | null;
  /** Of a promise: the date, and who pays for it. */
  offer: string;
  /** What follows if the plan in force stays, where it no longer fits. */
  unchanged: string;
  on_adoption: string;
  /** The shifts that it buys, their cost, and the orders that they save. */
  overtime: string[];
  orders: Order[];
}

export type StoredPlan = Plan & { orders: Order[]; chart: PlanData };

/** A shop as things stand. */
export interface Shop {
  id: number;
  name: string;
  version: number;
  dated: boolean;
  unit: string | null;
  file: { name: string; text: string; upload: string | null };
  now: Moment;
  earliest_now: Moment;
  clock_now: Moment | null;
  plan: Plan | null;
  verdict: Verdict | null;
  fits: boolean;
  misfits: string[];
  assumed: string;
  /** The shifts that the plan in force buys. */
  overtime: string[];
  late: Order[];
  at_risk: Order[];
  events: ShopEvent[];
  proposals: Proposal[];
  suggestions: { label: string; events: EventRequest[] }[];
  choices: {
    machines: string[];
    orders: string[];
    products: string[];
    customers: string[];
    goals: Record<string, string>;
    default_goals: string[];
    next_order: string;
    priorities: number[];
    people: { name: string; count: number; kind: "person" | "tool" }[];
    skills: string[];
    has_overtime: boolean;
    cost_goals: string[];
  };
}

/** An answer about a file. */
export type Choice = { option: string; value: string; label: string; current?: boolean };

export interface Sheet {
  name: string;
  role: string;
  rows: number;
  roles: Choice[];
  columns: {
    title: string;
    meaning: string;
    label: string;
    unit: string;
    cells: string[];
    meanings: Choice[];
    units: Choice[];
  }[];
}

export interface ReadingDetails {
  totals: {
    orders: number;
    operations: number;
    machines: number;
    hours: number | null;
    first_due: string | null;
    last_due: string | null;
  } | null;
  start: string | null;
  suggested_start: string;
  unit: string | null;
  suggested_unit: string;
  sheets: Sheet[];
  questions: { text: string; blocks: boolean; choices: Choice[] }[];
  remarks: string[];
  faults: { text: string; leave_out: Choice | null }[];
  left_out: { sheet: string; rows: number[]; put_back: Choice }[];
  unused_files: string[];
}

export interface Reading {
  key: string;
  name: string;
  details: ReadingDetails;
  answers: Record<string, unknown>;
  /** Null while the file cannot be planned. */
  goals: Record<string, string> | null;
  default_goals: string[];
}

export interface FileDifference {
  text: string;
  new: OrderLine[];
  gone: OrderLine[];
  changed: OrderLine[];
  other: string[];
  absorbed: string[];
  questions: { event: number; text: string; choices: { value: string; label: string }[] }[];
  basis: unknown;
}

/** Where in the workbench a tab is: the part of its address after #. */
export type Place = Partial<Record<"shop" | "screen" | "file" | "proposal" | "order" | "trial", string>>;
export type Destination = Partial<Record<keyof Place, string | number>>;

export interface Screen {
  element: HTMLElement;
  /** The shop has changed, in this tab or another. */
  refresh?(shop: Shop): unknown;
  /** The server has said what it is working on. */
  tick?(state: State): void;
  /** The screen is now in the document. */
  shown?(): void;
  destroy?(): void;
}
