// The selected board beside the graph, and the controls that change it.

const element = (id) => document.getElementById(id);
const game = JSON.parse(element("data").textContent);
for (const board of game.boards) Object.assign(board, { plays: [], unplays: [] });
for (const edge of game.edges) {
  [edge.from, edge.to] = [game.boards[edge.from], game.boards[edge.to]];
  edge.from.plays.push(edge);
  edge.to.unplays.push(edge);
}

const graph = new GraphView(element("graph"), game, select);
const visited = [];

const written = (board) => `(${board.stones.join(", ")})`;
const counted = (count, noun) => `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
const bestPlay = (board) => board.plays.find((edge) => edge.to.moves === board.moves - 1);

function select(board) {
  if (!board || board === graph.selected) return;
  if (graph.selected) visited.push(graph.selected);
  show(board);
}

function show(board) {
  const win = [];
  for (let edge = bestPlay(board); edge; edge = bestPlay(edge.to)) win.push(edge);
  graph.show(board, win);
  board.stones.forEach((stones, pit) => (element(`vertex-${pit}`).querySelector(".stones").textContent = stones));
  markWalk(win[0]);

  element("board").textContent = written(board);
  element("facts").textContent = board.moves ? `${counted(board.total, "stone")}, wins in ${counted(board.moves, "move")}` : "The board is empty: the game is won.";
  element("next").ariaDisabled = win.length === 0;
  element("back").ariaDisabled = visited.length === 0;
  listMoves(element("plays"), board.plays, (edge) => edge.to);
  listMoves(element("unplays"), board.unplays, (edge) => edge.from);
}

function markWalk(edge) {
  for (const marked of document.querySelectorAll(".walked")) marked.classList.remove("walked");
  const vertices = edge ? game.walks[edge.walk].vertices : [];
  vertices.slice(1).forEach((to, step) => element(`edge-${vertices[step]}-${to}`).classList.add("walked"));
}

function listMoves(list, edges, farEnd) {
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren();
  for (const edge of edges) {
    const button = list.appendChild(document.createElement("li")).appendChild(document.createElement("button"));
    const walk = game.walks[edge.walk];
    button.textContent = `${walk.text}\nleaves ${written(farEnd(edge))}`;
    button.style.borderLeftColor = walk.colour;
    button.onclick = () => select(farEnd(edge));
    button.onpointerenter = button.onfocus = () => markWalk(edge);
    button.onpointerleave = button.onblur = () => markWalk(graph.win[0]);
  }
  if (hadFocus) (list.querySelector("button") ?? element("graph")).focus();
}

function selectBeside(direction) {
  const row = game.boards.filter((board) => board.total === graph.selected.total).sort((a, b) => a.at[0] - b.at[0]);
  select(row[row.indexOf(graph.selected) + direction]);
}

const next = () => select(graph.win[0]?.to);
const back = () => visited.length && show(visited.pop());
const zoomIn = () => graph.zoomOnSelection(1.5);
const zoomOut = () => graph.zoomOnSelection(1 / 1.5);
const fit = () => graph.fit();
for (const [id, action] of Object.entries({ next, back, fit, "zoom-in": zoomIn, "zoom-out": zoomOut })) element(id).onclick = action;

const PANS = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
const KEYS = {
  ArrowDown: next,
  ArrowUp: () => select(graph.selected.unplays[0]?.from),
  ArrowLeft: () => selectBeside(-1),
  ArrowRight: () => selectBeside(1),
  Home: () => select(game.boards[0]),
  End: () => select(game.boards.at(-1)),
  n: next,
  b: back,
  "+": zoomIn,
  "=": zoomIn,
  "-": zoomOut,
  0: fit,
};
document.onkeydown = (event) => {
  const pan = event.shiftKey && PANS[event.key];
  const action = pan ? () => graph.pan(...pan) : (KEYS[event.key] ?? KEYS[event.key.toLowerCase()]);
  if (!action || !graph.selected || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

element("shape").hidden = game.boards.length === 0;
element("facts").textContent = "No winning board has the given pits.";
select(game.boards.at(-1));
