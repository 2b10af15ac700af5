// The types of what `forms.rs` writes. Numbers of stones are decimal strings, since they can pass 2^53.

type Point = [number, number];

/** A shape. Its vertices are numbered with the pits first, and `y` runs up. */
interface ShapeForm {
  names: string[];
  pitCount: number;
  positions: Point[];
  edges: [number, number][];
  isUndirected: boolean;
}

interface WalkForm {
  text: string;
  vertices: number[];
  colour: string;
}

interface GraphNode {
  stones: string[];
  total: string;
  /** What to write on the node, if not its stones. */
  label?: string;
  /** The fewest moves that win, in a whole game graph. */
  moves?: number;
  at: Point;
  size: Point;
}

interface GraphEdge {
  from: number;
  to: number;
  walk: number;
  route: Point[];
}

interface GraphForm {
  caption: string;
  size: Point;
  fontSize: number;
  /** Each total, and the `y` coordinate of its row. */
  rows: [string, number][];
  boards: GraphNode[];
  edges: GraphEdge[];
  walks: WalkForm[];
}
