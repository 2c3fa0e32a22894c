// The transport buttons, the timeline with its phases, and the speed.
import { html, shape } from "../../browser/dom.js";
import { figure } from "./display.js";

export const SPEEDS = [0.5, 1, 2, 4, 16];
const ICONS = {
  play: "M7 4.5v15l13-7.5z",
  pause: "M6 5h4.5v14H6zM13.5 5H18v14h-4.5z",
  back: "M15.5 4.5l1.8 1.8-5.7 5.7 5.7 5.7-1.8 1.8L8 12z",
  forward: "M8.5 4.5L6.7 6.3l5.7 5.7-5.7 5.7 1.8 1.8L16 12z",
  earlier: "M5 5h2.5v14H5zM19 5v14L8.5 12z",
  later: "M16.5 5H19v14h-2.5zM5 5v14l10.5-7z",
  project: "M2 3h20v2h-1v11h-8v2l4 3-1.2 1.5L12 19.7l-3.8 2.8L7 21l4-3v-2H3V5H2zM5 5v9h14V5z",
  send: "M12 2l5 5-1.4 1.4L13 5.8V15h-2V5.8L8.4 8.4 7 7zM4 12h2v8h12v-8h2v10H4z",
  enlarge: "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
};

// Runs of steps with one phase name, as { name, start, length }.
export function phasesOf(steps) {
  const phases = [];
  steps.forEach((step, at) => {
    if (phases.at(-1)?.name === step.phase) phases.at(-1).length++;
    else phases.push({ name: step.phase, start: at, length: 1 });
  });
  return phases;
}

function iconButton(icon, label, key, onclick) {
  const drawing = shape(
    "svg",
    { viewBox: "0 0 24 24", "aria-hidden": "true" },
    shape("path", { d: ICONS[icon] }),
  );
  return html(
    "button",
    { class: `icon ${icon}`, "aria-label": label, title: `${label} (${key})`, onclick },
    drawing,
  );
}

export class Controls {
  constructor(player) {
    this.player = player;
    const { steps } = player.trace;
    this.play = iconButton("play", "Play", "Space", () => player.togglePlay());
    this.position = html("span", { class: "position" });
    this.slider = html("input", {
      type: "range",
      min: 1,
      max: steps.length,
      "aria-label": "Step",
      oninput: () => player.seek(this.slider.valueAsNumber - 1),
    });
    this.phases = player.phases.map(({ name, start, length }) =>
      html(
        "span",
        { style: `flex:${length}`, title: name, onclick: () => player.seek(start) },
        html("span", {}, name),
      ),
    );
    this.speed = html(
      "select",
      {
        "aria-label": "Speed",
        title: "Speed (+ and −)",
        onchange: () => player.setSpeed(Number(this.speed.value)),
      },
      SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`)),
    );
    this.turn = html(
      "button",
      {
        class: "switch",
        title: "Hide the next entry, and work it out yourself (T)",
        hidden: !steps.some((step) => step.question),
        onclick: () => player.toggleTurn(),
      },
      "Your turn",
    );
    this.lecture = iconButton("project", "Lecture view", "L", () => player.toggleLecture());
    const timeline = html(
      "div",
      { class: "timeline", style: `--steps:${steps.length}` },
      html("div", { class: "phases", "aria-hidden": "true" }, this.phases),
      this.slider,
    );
    this.timeline = timeline;
    new ResizeObserver(() => this.#placeNames()).observe(timeline);
    this.element = html(
      "div",
      { class: "controls", role: "group", "aria-label": "Playback" },
      iconButton("earlier", "Previous phase", "Shift ←", () => player.skip(-1)),
      iconButton("back", "Step back", "←", () => player.seek(player.step - 1)),
      this.play,
      iconButton("forward", "Step forward", "→", () => player.seek(player.step + 1)),
      iconButton("later", "Next phase", "Shift →", () => player.skip(1)),
      timeline,
      this.position,
      this.speed,
      this.turn,
      iconButton("send", "Share this step", "S", () => player.openShare()),
      this.lecture,
      document.fullscreenEnabled &&
        iconButton("enlarge", "Full screen", "Esc leaves", () => player.toggleFullScreen()),
    );
  }

  show() {
    const { step, playing, speed, trace } = this.player;
    const [label, phase] = [playing ? "Pause" : "Play", this.player.phase()];
    this.play.setAttribute("aria-label", label);
    this.play.title = `${label} (Space)`;
    this.play.querySelector("path").setAttribute("d", ICONS[playing ? "pause" : "play"]);
    this.position.textContent = `${figure(step + 1)} of ${figure(trace.steps.length)}`;
    this.slider.value = step + 1;
    this.slider.setAttribute("aria-valuetext", `${this.position.textContent}: ${trace.steps[step].phase}`);
    this.speed.value = speed;
    this.turn.setAttribute("aria-pressed", this.player.yourTurn);
    this.lecture.setAttribute("aria-pressed", this.player.lecture);
    if (phase === this.phase) return;
    this.phase = phase;
    this.phases.forEach((element, at) => {
      element.classList.toggle("current", at === phase);
      element.classList.toggle("done", at < phase);
    });
    // Measuring now would lay the page out an extra time.
    requestAnimationFrame(() => this.#placeNames());
  }

  // The current phase is named, then the answer and what follows it, then any whose name fits over its own bar.
  #placeNames() {
    const { phases, phase, timeline } = this;
    if (!timeline.isConnected || phase === undefined) return;
    const answer = this.player.phases.findLastIndex(({ name }) => name === "Answer");
    let end = timeline.offsetWidth + parseFloat(getComputedStyle(timeline).marginRight);
    const names = [];
    for (let at = phases.length - 1; at >= 0; at--) {
      const { offsetLeft: start, offsetWidth: room, firstChild: { offsetWidth: width } } = phases[at];
      const left = Math.min(start, end - width);
      names[at] = { left, right: left + width, shift: left - start, fits: width <= room };
      if (at > answer) end = left;
    }
    const current = names[phase];
    const isClearOf = (name, other) => name.right <= other.left || name.left >= other.right;
    names.forEach((name, at) => {
      const clear = isClearOf(name, current) && (at >= answer || (name.fits && isClearOf(name, names[answer])));
      phases[at].classList.toggle("covered", name !== current && !clear);
      phases[at].firstChild.style.translate = `${name.shift}px`;
    });
  }
}
