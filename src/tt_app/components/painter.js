// A week whose slots are painted by dragging, or by the keyboard. The server decides what the marks then are.
const SIGNS = { closed: "×", avoid: "△", "": "" };
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export default {
  template: `
    <div class="painter">
      <div class="brushes" role="group" :aria-label="words.brush">
        <button v-for="mark in brushes" type="button" :class="mark || 'free'" :aria-pressed="mark === brush"
          :disabled="readonly" @click="brush = mark"><span aria-hidden="true">{{ signs[mark] || "○" }}</span> {{ words[mark] }}</button>
      </div>
      <table @keydown="step">
        <tr v-for="row in periods + 1">
          <component :is="row > 1 && column > 1 ? 'td' : 'th'" v-for="column in days.length + 1">
            <span v-if="row + column === 2" class="unseen">{{ words.period }}</span>
            <button v-else type="button" v-bind="look(column - 2, row - 2)" :disabled="readonly"
              @pointerdown="press($event, column - 2, row - 2)" @pointerenter="reach(column - 2, row - 2)"
              @click="key($event, column - 2, row - 2)">{{ caption(column - 2, row - 2) }}</button>
          </component>
        </tr>
      </table>
    </div>`,
  props: ["days", "periods", "labels", "marks", "brushes", "words", "readonly"],
  emits: ["painted"],
  data: () => ({ brush: "closed", stroke: null, at: [0, 0], signs: SIGNS }),
  methods: {
    // -1 is a header, which stands for its whole day or period.
    slots([day, period], [toDay, toPeriod] = [day, period]) {
      const within = (n, a, b) => a < 0 || (Math.min(a, b) <= n && n <= Math.max(a, b));
      return this.labels.map((_, slot) => slot)
        .filter((slot) => within(Math.floor(slot / this.periods), day, toDay) && within(slot % this.periods, period, toPeriod));
    },
    mark(slot) {
      return this.stroke?.slots.includes(slot) ? this.stroke.mark : this.marks[slot];
    },
    caption(day, period) {
      return period < 0 ? this.days[day] : day < 0 ? period + 1 : SIGNS[this.mark(day * this.periods + period)];
    },
    look(day, period) {
      const place = { "data-at": `${day},${period}`, tabindex: day === this.at[0] && period === this.at[1] ? 0 : -1 };
      if (day < 0 || period < 0) return place;
      const slot = day * this.periods + period;
      return { ...place, class: this.mark(slot), "aria-label": `${this.labels[slot]}: ${this.words[this.mark(slot)]}` };
    },
    begin(from) {
      const slots = this.slots(from);
      this.at = from;
      this.stroke = { from, slots, mark: slots.every((slot) => this.marks[slot] === this.brush) ? "" : this.brush };
    },
    end() {
      this.$emit("painted", { slots: this.stroke.slots, mark: this.stroke.mark });
      this.stroke = null;
    },
    press(event, ...from) {
      if (event.button || this.readonly) return;
      event.target.releasePointerCapture(event.pointerId);
      this.begin(from);
      addEventListener("pointerup", this.end, { once: true });
    },
    reach(...to) {
      if (this.stroke) this.stroke.slots = this.slots(this.stroke.from, to);
    },
    key(event, ...from) {
      if (event.detail) return; // a pointer has painted already
      this.begin(from);
      this.end();
    },
    step(event) {
      const to = STEPS[event.key]?.map((by, axis) => this.at[axis] + by);
      const next = to && this.$el.querySelector(`[data-at="${to}"]`);
      if (!next) return;
      event.preventDefault();
      this.at = to;
      next.focus();
    },
  },
};
