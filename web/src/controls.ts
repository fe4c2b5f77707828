// The buttons under the work. Each runs a command.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import type { View } from "./protocol.ts";

/** With `starts`, it leaves a lesson before its command is run. */
interface Control {
  label: string;
  run?: string;
  starts?: string;
  opens?: string;
  shows?: string;
  isMain?: boolean;
}

const plain = (run: string): Control => ({ label: run, run });
const MAP: Control = { label: "All lessons", opens: "lessons-dialog" };

function afterALesson({ taking }: View): Control[] {
  if (!taking) return [{ ...MAP, isMain: true }];
  const onward = { label: `Next: ${taking.next}`, run: "next", isMain: taking.isEarned };
  const again = { label: "Take it again", starts: `tutorial ${taking.name}`, isMain: true };
  return taking.isEarned ? [onward, MAP] : [again, onward, MAP];
}

function inALesson({ taking }: View): Control[] {
  const controls = [
    { label: "Hint", run: "hint" },
    { label: "Show the answer", run: "solution" },
    { label: "Skip", run: "skip" },
  ];
  return taking?.task ? [...controls, { label: "Back", run: "back" }] : controls;
}

function onASheet({ sheet, task }: View): Control[] {
  if (!sheet?.current || task.ask?.kind === "confirm") return [];
  const controls: Control[] = sheet.mayUndo ? [{ label: "Undo", run: "undo" }] : [];
  const { current, problems } = sheet;
  const { progress: own, command } = problems[current - 1];
  if (own === "open" && command) return [{ label: "Show the result", run: command, isMain: true }];
  if (own === "open") return controls;
  const later = problems.findIndex(({ progress }, at) => progress === "open" && at >= current);
  const next = later >= 0 ? later : problems.findIndex(({ progress }) => progress === "open");
  if (next >= 0)
    controls.unshift({ label: "Next problem", run: `problem ${next + 1}`, isMain: true });
  return controls;
}

function inAnExercise({ exercise, verdict, nodes }: View): Control[] {
  return [
    { label: "Another problem", run: `exercise ${exercise}`, isMain: verdict === true },
    { label: "Show the answer", run: "solve" },
    ...(nodes.length > 1 ? [{ label: "Undo", run: "undo" }] : []),
    ...(nodes.length === 1 ? [{ label: "Work it by the rules", shows: "rules" }] : []),
  ];
}

function controlsOf(view: View): Control[] {
  if (view.replay) return view.controls.map(plain);
  if (view.taking?.paused || (view.turn && !view.taking)) return afterALesson(view);
  const next = view.hasNext ? [{ label: "Next open branch", run: "next", isMain: true }] : [];
  const rules =
    view.panes?.rules && !view.task.ask ? [{ label: "What the rules do", run: "rules" }] : [];
  if (view.taking) return [...next, ...inALesson(view), ...rules];
  if (view.sheet) return [...next, ...onASheet(view), ...rules];
  if (view.exercise) return [...next, ...inAnExercise(view)];
  if (!view.panes) return [];
  const commands = view.panes.rules ? ["undo", "redo"] : ["undo", "redo", "hint", "run", "answers"];
  return [...next, ...commands.map(plain)];
}

export function showControls(view: View): void {
  const made: HTMLElement[] = [];
  for (const { label, isMain, ...action } of controlsOf(view)) {
    const control = element("button", isMain ? "main" : "", label);
    Object.assign(control.dataset, action);
    made.push(control);
  }
  const holder = byId("controls");
  const isSame = made.map(({ outerHTML }) => outerHTML).join("") === holder.innerHTML;
  if (!isSame) holder.replaceChildren(...made);
}
