// The selected board beside the graph, and the controls that change it.

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Game} */
const game = JSON.parse(element("data").textContent ?? "");
const graph = new GraphView(/** @type {HTMLCanvasElement} */ (element("graph")), game, select);
/** @type {Board[]} */
const visited = [];

/** @type {Map<Board | undefined, {plays: Edge[], unplays: Edge[]}>} */
const edgesAt = new Map(game.boards.map((board) => [board, { plays: [], unplays: [] }]));
/** @param {Board | undefined} board */
const movesOf = (board) => edgesAt.get(board) ?? { plays: [], unplays: [] };
for (const edge of game.edges) {
  movesOf(game.boards[edge.from]).plays.push(edge);
  movesOf(game.boards[edge.to]).unplays.push(edge);
}

/** @param {Board} board */
const written = (board) => `(${board.stones.join(", ")})`;
/** @param {string | number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
/** @param {Board} board */
const bestPlay = (board) => movesOf(board).plays.find((edge) => game.boards[edge.to].moves === board.moves - 1);

/** @param {Board | undefined} board */
function select(board) {
  if (board && graph.selected && board !== graph.selected) visited.push(graph.selected);
  show(board);
}

/** @param {Board | undefined} board */
function show(board) {
  if (!board) return;
  const win = [];
  for (let edge = bestPlay(board); edge; edge = bestPlay(game.boards[edge.to])) win.push(edge);
  graph.show(board, win);
  document.querySelectorAll("#shape .stones").forEach((label, pit) => (label.textContent = board.stones[pit]));
  markWalk(win[0]);

  const facts = `${counted(board.total, "stone")}, wins in ${counted(board.moves, "move")}`;
  element("board").textContent = written(board);
  element("facts").textContent = board.moves ? facts : "The board is empty: the game is won.";
  element("next").ariaDisabled = String(win.length === 0);
  element("back").ariaDisabled = String(visited.length === 0);
  listMoves(element("plays"), movesOf(board).plays, "to");
  listMoves(element("unplays"), movesOf(board).unplays, "from");
}

/** @param {Edge | undefined} edge */
function markWalk(edge) {
  document.querySelectorAll(".walked").forEach((marked) => marked.classList.remove("walked"));
  const vertices = edge ? game.walks[edge.walk].vertices : [];
  vertices.slice(1).forEach((to, step) => {
    // Two opposite edges share one line.
    const line = document.getElementById(`edge-${vertices[step]}-${to}`) ?? element(`edge-${to}-${vertices[step]}`);
    line.classList.add("walked");
  });
}

/** @param {HTMLElement} list @param {Edge[]} edges @param {"from" | "to"} farEnd */
function listMoves(list, edges, farEnd) {
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren();
  for (const edge of edges) {
    const button = list.appendChild(document.createElement("li")).appendChild(document.createElement("button"));
    const [walk, board] = [game.walks[edge.walk], game.boards[edge[farEnd]]];
    button.textContent = `${walk.text}\nleaves ${written(board)}`;
    button.style.borderLeftColor = walk.colour;
    button.onclick = () => select(board);
    button.onpointerenter = button.onfocus = () => markWalk(edge);
    button.onpointerleave = button.onblur = () => markWalk(graph.win[0]);
  }
  if (hadFocus) (list.querySelector("button") ?? element("graph")).focus();
}

/** @param {number} direction */
function selectBeside(direction) {
  const row = game.boards.filter((board) => board.total === graph.selected?.total).sort((a, b) => a.at[0] - b.at[0]);
  select(row[row.findIndex((board) => board === graph.selected) + direction]);
}

const BUTTONS = {
  next: () => select(game.boards[graph.win[0]?.to]),
  back: () => show(visited.pop()),
  fit: () => graph.fit(),
  "zoom-in": () => graph.zoom(1.5),
  "zoom-out": () => graph.zoom(1 / 1.5),
};
for (const [id, action] of Object.entries(BUTTONS)) element(id).onclick = action;

/** @type {Record<string, Point | undefined>} */
const PANS = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
/** @type {Record<string, (() => void) | undefined>} */
const KEYS = {
  ArrowDown: BUTTONS.next,
  ArrowUp: () => select(game.boards[movesOf(graph.selected).unplays[0]?.from]),
  ArrowLeft: () => selectBeside(-1),
  ArrowRight: () => selectBeside(1),
  Home: () => select(game.boards[0]),
  End: () => select(game.boards.at(-1)),
  n: BUTTONS.next,
  b: BUTTONS.back,
  "+": BUTTONS["zoom-in"],
  "=": BUTTONS["zoom-in"],
  "-": BUTTONS["zoom-out"],
  0: BUTTONS.fit,
};
document.onkeydown = (event) => {
  const pan = event.shiftKey && PANS[event.key];
  const action = pan ? () => graph.pan(...pan) : KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

element("shape").hidden = game.boards.length === 0;
element("facts").textContent = "No winning board has the given pits.";
select(game.boards.at(-1));
