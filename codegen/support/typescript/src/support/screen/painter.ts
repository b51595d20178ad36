// Sends a snapshot: its glyphs, then its cells, then its settings.

import { now } from "../clock.js";
import type { Turn } from "../driver.js";
import { FieldError } from "../errors.js";
import type { Named } from "../protocol.js";
import { EMPTY, rowsOf } from "./bitmap.js";
import { BLANK, DRAWING, GLYPH, type Picture, type Rom, UNKNOWN, areSame, isAt } from "./cells.js";
import type { Snapshot } from "./draft.js";
import type { GlyphCommands, Painting } from "./painting.js";
import { Plan } from "./plan.js";
import { type Change, type Settings, changes } from "./settings.js";
import { Shown } from "./shown.js";
import { type Assignment, type Slots, bit, bitsIn, present } from "./slots.js";

/** For a model whose spec gives no time. */
const ASSUMED_POWER_UP = 3000;
const POWER_UP_MARGIN = 500;

export class Painter {
  readonly #painting: Painting;
  readonly #rom: Rom;
  readonly #slots: Slots;
  readonly #isStrict: boolean;
  #shown: Shown;
  #sent = new WeakSet<Change>();
  #isLoaded = false;
  #isInvalid = false;
  /** The driver's count of glyph writes, when the slots' contents were last known. */
  #glyphWritesSeen = 0;
  /** A bit for each slot that this flush has begun to overwrite. */
  #unconfirmed = 0;
  #reopenedAt: number | undefined;
  /** When a display that lost power with its port will have started up again. */
  #poweredUpAt = Infinity;

  constructor(painting: Painting, rom: Rom, slots: Slots, isStrict: boolean) {
    this.#painting = painting;
    this.#rom = rom;
    this.#slots = slots;
    this.#isStrict = isStrict;
    this.#shown = new Shown(painting);
  }

  /** It takes effect when the next flush starts, so one in flight is not disturbed. */
  invalidate(): void {
    this.#isInvalid = true;
  }

  async paint(snapshot: Snapshot, turn: Turn): Promise<void> {
    this.#forgetWhatIsInDoubt(turn);
    const { assignment, picture } = this.#assign(snapshot, turn);
    const blanked = this.#withoutChangingGlyphs(assignment, picture);
    if (blanked) await turn.send(this.#plan(blanked).commands());
    try {
      const commands = this.#update(assignment, picture, snapshot.settings);
      if (commands) await turn.send(commands);
    } catch (error) {
      for (const slot of bitsIn(this.#unconfirmed)) this.#slots.held[slot] = undefined;
      throw error;
    } finally {
      this.#unconfirmed = 0;
    }
    turn.display.paintedBy = this;
  }

  #forgetWhatIsInDoubt({ display, reopenedAt }: Turn): void {
    if (reopenedAt !== undefined && reopenedAt !== this.#reopenedAt) {
      this.#reopenedAt = reopenedAt;
      this.#poweredUpAt =
        reopenedAt + (this.#painting.powerUp ?? ASSUMED_POWER_UP) + POWER_UP_MARGIN;
      this.#isInvalid = true;
    }
    // A display that never answers gives no sign of having lost the first repaint.
    if (now() >= this.#poweredUpAt) {
      this.#poweredUpAt = Infinity;
      this.#isInvalid = true;
    }
    if (this.#isInvalid || display.paintedBy !== this) {
      this.#shown = new Shown(this.#painting);
      this.#sent = new WeakSet();
      this.#isLoaded = this.#isInvalid = false;
      if (!this.#painting.glyphs?.wears) this.#slots.held = [];
    }
    if (this.#glyphWritesSeen !== display.glyphWrites) this.#slots.held = [];
    // It is withheld until the end, so that the flush after a failed one repaints.
    display.paintedBy = undefined;
  }

  /** Gives out the slots. The picture has them in place of drawings. */
  #assign({ cells, points, drawings, defined, reserved }: Snapshot, { display }: Turn) {
    const slots = this.#slots;
    slots.reserved |= reserved | display.userGlyphs;
    const [wanted, shown] = [present(cells, DRAWING), present(this.#shown.cells, GLYPH)];
    const assignment = slots.assign({ defined, reserved: slots.reserved }, drawings, wanted, shown);
    const isMissing = (slot: number) => defined[slot] && defined[slot] !== assignment.glyphs[slot];
    if (this.#isStrict && defined.some((_, slot) => isMissing(slot))) {
      const problem =
        "cannot be stored: the budget of writes is spent, or a slot in use is undefined";
      throw new FieldError("glyph", problem);
    }
    if (assignment.written) this.#glyphWritesSeen = ++display.glyphWrites;
    const resolve = (cell: number) => {
      if (cell >= DRAWING) return assignment.cells[cell - DRAWING];
      return cell >= GLYPH && isMissing(cell - GLYPH) ? this.#rom.nearest("?") : cell;
    };
    return { assignment, picture: { cells: cells.map(resolve), points } };
  }

  /** What is shown, less any cell that may change when the glyphs do, if there is one. */
  #withoutChangingGlyphs({ written }: Assignment, wanted: Picture): Picture | undefined {
    if (!written) return undefined;
    const cells = this.#shown.cells.map((cell, at) => {
      // A user who redefines a glyph in place is animating it.
      const isAnimated = cell === wanted.cells[at] && this.#slots.reserved & bit(cell - GLYPH);
      return cell === UNKNOWN || (written & bit(cell - GLYPH) && !isAnimated) ? BLANK : cell;
    });
    return areSame(cells, this.#shown.cells)
      ? undefined
      : { cells, points: this.#shown.points ?? 0 };
  }

  /** The commands, unless there is nothing to send. Each is noted as sent when it is taken. */
  #update(
    assignment: Assignment,
    picture: Picture,
    settings: Settings,
  ): Iterable<Named> | undefined {
    const { glyphs } = this.#painting;
    const isUnloaded = glyphs?.load && !this.#isLoaded && present(picture.cells, GLYPH);
    const defining =
      glyphs && (assignment.written || isUnloaded) ? this.#define(glyphs, assignment) : undefined;
    const due = changes(settings, this.#painting).filter((change) => !this.#sent.has(change));
    const moves = settings.cursorAt && !isAt(this.#shown.cursor, settings.cursorAt);
    if (!defining && !moves && due.length === 0 && this.#shown.is(picture)) return undefined;
    return this.#commands(defining ?? [], this.#plan(picture), due, settings);
  }

  *#commands(
    defining: Iterable<Named>,
    plan: Plan,
    due: Change[],
    { cursorAt }: Settings,
  ): Generator<Named> {
    yield* defining;
    yield* plan.commands();
    for (const change of due) {
      this.#sent.add(change);
      for (const control of this.#painting.settings[change.setting]) {
        yield control({ number: change.number, rows: [] });
      }
    }
    if (cursorAt && !isAt(this.#shown.cursor, cursorAt)) yield plan.seek(cursorAt);
  }

  *#define(
    { setLength, wears, define, load }: GlyphCommands,
    { glyphs, written }: Assignment,
  ): Generator<Named> {
    // The usual controller has one address counter for glyphs and text.
    this.#shown.cursor = undefined;
    const writes =
      setLength && written ? [bitsIn(~0, setLength)] : bitsIn(written).map((slot) => [slot]);
    for (const slots of writes) {
      for (const slot of slots) {
        this.#slots.held[slot] = glyphs[slot];
        this.#unconfirmed |= bit(slot);
      }
      if (wears) this.#slots.writesLeft--;
      yield define({
        number: slots[0],
        rows: slots.flatMap((slot) => rowsOf(glyphs[slot] ?? EMPTY)),
      });
    }
    if (!load) return;
    this.#isLoaded = true;
    yield load({ number: 0, rows: [] });
  }

  #plan(picture: Picture): Plan {
    return new Plan(this.#painting, this.#rom, picture, this.#shown);
  }
}
