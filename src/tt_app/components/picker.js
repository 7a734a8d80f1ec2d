// A field that offers names and also takes what is typed. With `multiple`, its value is a list.
const folded = (text) => text.normalize("NFKC").toLowerCase().replace(/\s/g, "");

export default {
  template: `
    <q-select v-if="multiple || options.length" ref="field" v-bind="common" :model-value="held" :options="shown"
      use-input input-debounce="0" options-dense :multiple="multiple" :fill-input="!multiple" :hide-selected="!multiple"
      :option-label="(each) => captions[each] ?? each" @filter="filter" @input-value="type" @new-value="add"
      @update:model-value="pick" @focusout="leave" @keydown.esc="escape" @popup-show="open = true" @popup-hide="open = false">
      <template v-if="multiple" #selected-item="item">
        <span class="pick">{{ captions[item.opt] ?? item.opt }}<button type="button" tabindex="-1"
          :aria-label="remove + ': ' + item.opt" @click.stop="item.removeAtIndex(item.index)">×</button></span>
      </template>
    </q-select>
    <q-input v-else ref="field" v-bind="common" :model-value="held" @update:model-value="set" />`,
  props: ["value", "options", "captions", "multiple", "name", "described", "invalid", "readonly", "remove"],
  emits: ["changed"],
  data() {
    return { held: this.value, shown: this.options, typed: "", open: false };
  },
  computed: {
    common() {
      return {
        outlined: true, dense: true, readonly: this.readonly, for: this.name, autocomplete: "off",
        "aria-describedby": this.described, "aria-invalid": Boolean(this.invalid),
      };
    },
  },
  methods: {
    show(value) {
      this.held = value;
    },
    focus() {
      this.$refs.field.focus();
    },
    set(value) {
      this.held = value ?? (this.multiple ? [] : "");
      this.$emit("changed", { value: this.held });
    },
    filter(text, update) {
      const wanted = folded(text);
      update(() => (this.shown = this.options.filter((each) => folded(this.captions[each] ?? each).includes(wanted))));
    },
    type(text) {
      if (this.multiple) this.typed = text;
      else if (text !== this.held) this.set(text);
    },
    pick(value) {
      this.set(value);
      if (this.multiple) this.clear();
    },
    add(text, done) {
      if (this.multiple) this.commit(text);
      else done(text);
    },
    commit(text) {
      const names = text.split(/[,、，]/).map((each) => each.trim()).filter(Boolean);
      const spelled = names.map((name) => this.options.find((each) => folded(each) === folded(name)) ?? name);
      this.pick([...new Set([...this.held, ...spelled])]);
    },
    clear() {
      this.typed = "";
      this.$refs.field.updateInputValue("", true);
      this.$refs.field.hidePopup();
    },
    // What was typed and not entered would be lost.
    leave(event) {
      if (this.typed && !event.relatedTarget?.closest(".q-menu")) this.commit(this.typed);
    },
    escape(event) {
      if (this.open) event.stopPropagation();
    },
  },
};
