/-!
# The specification

The definitions that `Theorems.lean` uses. They are about graphs alone, and know nothing of
certificates. A vertex is a number, and an edge is named by its *id*, its position in the graph.
-/

/-- An undirected multigraph on the vertices `0..n-1`. It may have self-loops and parallel edges. No
theorem needs to assume that the ends of its edges are below `n`. -/
structure Graph where
  n : Nat
  edges : Array (Nat × Nat)

/-- The auxiliary edge `x`-`y`, with the 2-cut that it replaces: `e` meets `x`, and `f` meets
`y`. -/
structure AuxiliaryEdge where
  (x y e f : Nat)

/-- The same auxiliary edge, read from its other end. -/
def AuxiliaryEdge.reverse (a : AuxiliaryEdge) : AuxiliaryEdge := ⟨a.y, a.x, a.f, a.e⟩

namespace Graph

variable (G : Graph)

/-! ## Paths and components -/

/-- The edge `e` has the ends `u` and `v`, in either order. -/
def Joins (e u v : Nat) : Prop := G.edges[e]? = some (u, v) ∨ G.edges[e]? = some (v, u)

/-- `G.Path u p v`: the edges `p` lead from `u` to `v`. A path may pass a vertex twice. -/
inductive Path (G : Graph) : Nat → List Nat → Nat → Prop
  | nil {u} : G.Path u [] u
  | cons {u v w e p} : G.Joins e u v → G.Path v p w → G.Path u (e :: p) w

/-- `u` and `v` are `k`-edge-connected: `k` paths join them, and use no edge twice between them. -/
def Connected (k u v : Nat) : Prop :=
  ∃ paths : List (List Nat), paths.length = k ∧ (∀ p ∈ paths, G.Path u p v) ∧ paths.flatten.Nodup

/-- Two vertices have the same `label` exactly when they are `k`-edge-connected. -/
def HasComponents (k : Nat) (label : Nat → Nat) : Prop :=
  ∀ u < G.n, ∀ v < G.n, label u = label v ↔ G.Connected k u v

/-- Any two vertices are `k`-edge-connected. -/
def IsConnected (k : Nat) : Prop := ∀ u < G.n, ∀ v < G.n, G.Connected k u v

/-- The graph with the edges `added` after its own. -/
def withEdges (added : Array (Nat × Nat)) : Graph := ⟨G.n, G.edges ++ added⟩

/-! ## Cuts -/

/-- A path still joins `u` and `v` when the edges `F` are removed. -/
def ConnectedWithout (F : List Nat) (u v : Nat) : Prop := ∃ p, G.Path u p v ∧ ∀ e ∈ p, e ∉ F

/-- Removing the edges `F` separates two vertices that were connected. -/
def Splits (F : List Nat) : Prop := ∃ u v, G.ConnectedWithout [] u v ∧ ¬G.ConnectedWithout F u v

/-- `F` is a minimal cut: its edges differ, they split the graph, and no fewer of them do. -/
def IsCut (F : List Nat) : Prop := F.Nodup ∧ G.Splits F ∧ ∀ e ∈ F, ¬G.Splits (F.erase e)

/-- `F` lists the edges that have exactly one end in `side`. -/
def Leave (F : List Nat) (side : Nat → Prop) : Prop :=
  ∀ e, e ∈ F ↔ ∃ u v, G.Joins e u v ∧ side u ∧ ¬side v

/-- Either edge can take the place of the other in a cut: they are the same, or are a 2-cut. -/
def InSeries (e f : Nat) : Prop := e = f ∨ G.IsCut [e, f]

/-- The edges `F'` are the edges `F`, in any order, and up to edges in series. -/
def SameUpToSeries (F F' : List Nat) : Prop :=
  ∃ pairs : List (Nat × Nat), (∀ pair ∈ pairs, G.InSeries pair.1 pair.2) ∧
    F.Perm (pairs.map (·.1)) ∧ F'.Perm (pairs.map (·.2))

/-! ## Auxiliary subgraphs -/

/-- Theorem 1 asks for `a`: its 2-cut meets one 3-edge-connected component at two vertices. -/
structure Prescribes (a : AuxiliaryEdge) : Prop where
  isCut : G.IsCut [a.e, a.f]
  meets_x : ∃ w, G.Joins a.e a.x w
  meets_y : ∃ w, G.Joins a.f a.y w
  differ : a.x ≠ a.y
  connected : G.Connected 3 a.x a.y

/-- `auxiliary` has each edge that Theorem 1 asks for once, read from either end, and no other. -/
def HasAuxiliaryEdges (auxiliary : List AuxiliaryEdge) : Prop :=
  let bothWays := auxiliary ++ auxiliary.map (·.reverse)
  bothWays.Nodup ∧ ∀ a, a ∈ bothWays ↔ G.Prescribes a

/-- The graph of those edges whose ends satisfy `keep`. -/
noncomputable def filter (keep : Nat → Nat → Prop) : Graph :=
  open Classical in ⟨G.n, G.edges.filter fun (u, v) => keep u v⟩

/-- The graph with the edges `auxiliary` added after its own. -/
def add (auxiliary : List AuxiliaryEdge) : Graph :=
  ⟨G.n, G.edges ++ auxiliary.map fun a => (a.x, a.y)⟩

/-- The union of the auxiliary subgraphs: the edges within components, less the self-loops, and
the auxiliary edges. -/
noncomputable def union (auxiliary : List AuxiliaryEdge) : Graph :=
  (G.filter fun u v => u ≠ v ∧ G.Connected 3 u v).add auxiliary

/-- The auxiliary subgraph of the 3-edge-connected component of `w`. -/
noncomputable def subgraph (auxiliary : List AuxiliaryEdge) (w : Nat) : Graph :=
  (G.union auxiliary).filter fun u v => G.Connected 3 w u ∧ G.Connected 3 w v

end Graph
