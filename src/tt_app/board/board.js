// All that Vue knows of the board.
import { Board } from "komawari-board";

export default {
  template: `<div class="board"></div>`,
  emits: ["ready", "ask"],
  mounted() {
    this.board = new Board(this.$el, (request) => this.$emit("ask", request));
    const ready = () => (window.did_handshake ? this.$emit("ready") : setTimeout(ready, 10));
    ready();
  },
  methods: {
    tell(what, value) {
      this.board[what](value);
    },
  },
};
