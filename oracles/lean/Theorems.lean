import Proof.Accepted
import Proof.LowerBound

/-!
# The theorems

Everything that is proved, in the terms of `Spec.lean`. What a certificate claims is defined in
`Checker/Certificate.lean`. `c.Accepted G` means that `c.failures G` is empty, which is when
`Main.lean` prints `accepted`. The proofs here only point into `Proof/`, which nobody has to read.
-/

open Graph

/-! ## Theorems about every multigraph -/

section Graphs

variable (G : Graph) {auxiliary : List AuxiliaryEdge}

/-- **Menger's theorem for edges.** `k` edge-disjoint paths join two vertices exactly when they
stay connected without any fewer than `k` edges. -/
theorem menger (k u v : Nat) :
    G.Connected k u v ↔ ∀ F : List Nat, F.length < k → G.ConnectedWithout F u v :=
  connected_iff_connectedWithout

/-- The edges that Theorem 1 asks for can be listed, so the next two theorems apply to `G`. -/
theorem auxiliary_edges_exist : ∃ auxiliary, G.HasAuxiliaryEdges auxiliary :=
  G.exists_auxiliary

/-- **Theorem 1 of Tsin's paper.** Add the auxiliary edges to a graph, and remove the 2-cuts that
they replace. Then two vertices are 3-edge-connected exactly when they were before. That holds
whether or not other edges between components are removed too: `keep` chooses edges by their ends,
and need only choose those within components. -/
theorem theorem_1 (prescribed : G.HasAuxiliaryEdges auxiliary) (keep : Nat → Nat → Prop)
    (keeps : ∀ x y, x ≠ y → G.Connected 3 x y → keep x y) (u v : Nat) :
    ((G.filter keep).add auxiliary).Connected 3 u v ↔ G.Connected 3 u v :=
  prescribed.theorem_1 keeps

/-- An auxiliary subgraph has as many edge-disjoint paths between two of its vertices as the
input has. -/
theorem subgraph_paths (prescribed : G.HasAuxiliaryEdges auxiliary) {w u v : Nat}
    (hu : G.Connected 3 w u) (hv : G.Connected 3 w v) (k : Nat) :
    (G.subgraph auxiliary w).Connected k u v ↔ G.Connected k u v :=
  prescribed.subgraph_connected hu hv

end Graphs

/-! ## If the checker accepts a certificate -/

section Certificates

variable {G : Graph} {c : Certificate} (accepted : c.Accepted G)
include accepted

/-- Its arrays fit the graph and each other. So the functions in the theorems below read every
entry of the answer, and none that is not there. -/
theorem arrays_fit : 1 ≤ c.k ∧ c.k ≤ 4 ∧ (∀ e u v, G.Joins e u v → u < G.n) ∧
    c.labels.size = G.n ∧ (∀ x, x < c.nClasses ↔ ∃ v < G.n, c.label v = x) ∧
    c.auxiliaryEdges.length = c.auxiliaryCuts.length ∧ (c.k ≤ 2 → c.classes.size = c.nClasses) :=
  accepted.arrays_fit

/-- It gives the `k`-edge-connected components, for its `k` from 1 to 4. -/
theorem components_right : G.HasComponents c.k c.component :=
  accepted.hasComponents

/-- Whatever its `k`, its labels are the 3-edge-connected components. -/
theorem labels_right : G.HasComponents 3 c.label :=
  accepted.validThree.hasComponents

/-- Its bridges are exactly the cuts of one edge. -/
theorem bridges_right (e : Nat) : G.IsCut [e] ↔ e ∈ edgeIds c.bridgeArcs :=
  isCut_singleton.trans accepted.validThree.bridge_iff

/-- The pairs of edges on one of its cycles are exactly the cuts of two edges. -/
theorem cycles_right (e f : Nat) :
    G.IsCut [e, f] ↔ e ≠ f ∧ ∃ cycle ∈ c.cycles, e ∈ edgeIds cycle ∧ f ∈ edgeIds cycle :=
  accepted.validThree.twoCut_iff

/-- Its bridges and cycles list no edge twice. Each cycle has two arcs or more, and each arc starts
in the component in which the one before it ends. -/
theorem cycles_in_order : (edgeIds c.listedArcs).Nodup ∧ ∀ cycle ∈ c.cycles,
    2 ≤ cycle.length ∧ ∀ turn ∈ turns cycle, G.Connected 3 (G.head turn.1) (G.tail turn.2) :=
  have valid := accepted.validThree
  ⟨valid.listed_once, fun _ mem => ⟨valid.cycle_length _ mem, fun _ => valid.turn_connected mem⟩⟩

/-- Its auxiliary edges are those that Theorem 1 asks for. So `theorem_1` and `subgraph_paths` hold
for them. -/
theorem auxiliary_edges_right : G.HasAuxiliaryEdges c.auxiliary :=
  accepted.validThree.hasAuxiliaryEdges

/-! ### If it is for k = 4 -/

variable (four : c.k = 4)
include four

/-- Each vertex is in a node that exists, and the cuts join the nodes into a forest. -/
theorem cut_tree_fits : c.nodes.size = G.n ∧ (∀ v < G.n, c.component v < c.nClasses + c.nCuts) ∧
    c.standIns.length = c.crossed.length ∧ ∀ t < c.nCuts, c.upper t < c.lower t :=
  accepted.cut_tree_fits four

/-- Each cut of its tree is a cut of three edges in the union, and they are the edges that leave
the vertices below it. -/
theorem cut_tree_right {t : Nat} (inRange : t < c.nCuts) :
    let U := G.union c.auxiliary
    U.IsCut (c.cutEdges t) ∧ (c.cutEdges t).length = 3 ∧
      U.Leave (c.cutEdges t) fun v => c.Below (c.lower t) (c.component v) :=
  have valid := accepted.validFour four
  ⟨valid.isCut_cutEdges inRange, valid.length_cutEdges inRange,
    by simpa only [Certificate.component, four] using valid.leave_cutEdges inRange⟩

/-! ### If it also has the fields that prove its cut tree -/

variable (claims : c.claimsCutTree)
include claims

/-- The tree has every cut of three edges in the union, each once. -/
theorem cut_tree_complete {F : List Nat} (cut : (G.union c.auxiliary).IsCut F)
    (three : F.length = 3) : ∃ t < c.nCuts, ∀ t' < c.nCuts, F.Perm (c.cutEdges t') ↔ t' = t :=
  accepted.exists_unique_cut four claims cut three

/-- Each 3-edge-connected component has a tree to itself. -/
theorem one_tree_each {u v : Nat} (hu : u < G.n) (hv : v < G.n) :
    (∃ top, c.Below top (c.component u) ∧ c.Below top (c.component v)) ↔ G.Connected 3 u v :=
  accepted.same_tree_iff four claims hu hv

/-- The cuts of three edges in the input are exactly those of the tree, up to edges in series. -/
theorem three_cuts_right (F : List Nat) :
    G.IsCut F ∧ F.length = 3 ↔ ∃ t < c.nCuts, G.SameUpToSeries (c.cutIds G t) F :=
  (accepted.validAll four claims).threeCut_iff

/-- No cut of the input comes from two cuts of the tree. -/
theorem three_cuts_once {F : List Nat} {t t' : Nat} (ht : t < c.nCuts) (ht' : t' < c.nCuts) :
    G.SameUpToSeries (c.cutIds G t) F → G.SameUpToSeries (c.cutIds G t') F → t = t' :=
  (accepted.validAll four claims).threeCut_unique ht ht'

end Certificates

/-! ## If the checker accepts a lower bound -/

/-- No fewer new edges than it claims make the graph `k`-edge-connected. -/
theorem lower_bound_right {G : Graph} {b : LowerBound} (accepted : b.Accepted G)
    (added : Array (Nat × Nat)) : (G.withEdges added).IsConnected b.k → b.nEdges ≤ added.size :=
  accepted.le_size
