import Proof.Three.Auxiliary

/-!
# What conditions 13 to 25 say

`ValidFour` and `ValidCutTree` restate what the checker tests, as propositions. Of the union `U`
they keep only what the later steps need: it has no self-loop, bridge or 2-cut.
-/

open Classical

namespace Graph

variable {P : Graph} {X : VertexSet}

/-- The arcs that leave a vertex. -/
def arcsFrom (P : Graph) (v : Nat) : List Nat := (List.range (2 * P.m)).filter (P.tail · == v)

/-- `paths` are four edge-disjoint paths of arcs, which start in `start` and end in `stop`. -/
structure FourPaths (P : Graph) (paths : List (List Nat)) (start stop : VertexSet) : Prop where
  four : paths.length = 4
  disjoint : areDisjoint paths
  each : ∀ path ∈ paths, path ≠ [] ∧ P.isUnbroken path ∧ start (P.first path) ∧ stop (P.last path)

/-- An unbroken path from inside a set to outside it has an arc that crosses. -/
theorem exists_crossing_arc {path} (nonempty : path ≠ []) (unbroken : P.isUnbroken path)
    (inside : X (P.first path)) (outside : ¬X (P.last path)) : ∃ a ∈ path, P.Crosses X (a / 2) := by
  induction path with
  | nil => contradiction
  | cons a rest ih =>
    by_cases stays : X (P.head a)
    · cases rest with
      | nil => exact absurd stays outside
      | cons b rest =>
        simp only [isUnbroken, List.tail_cons, List.zip_cons_cons, List.all_cons, Bool.and_eq_true,
          beq_iff_eq] at unbroken
        obtain ⟨b, mem, crosses⟩ :=
          ih (by simp) unbroken.2 (show X (P.tail b) from unbroken.1 ▸ stays) outside
        exact ⟨b, List.mem_cons_of_mem _ mem, crosses⟩
    · exact ⟨a, by simp, (crosses_arc ..).2 fun same => stays (same ▸ inside)⟩

/-- Four paths cannot leave a set over three edges. -/
theorem FourPaths.four_le {paths start stop} (flow : P.FourPaths paths start stop)
    (inside : ∀ v, start v → X v) (outside : ∀ v, stop v → ¬X v) : 4 ≤ P.degree X := by
  rw [← flow.four, ← List.length_map (f := edgeIds)]
  refine length_le_degree (List.map_flatten ▸ nodup_of_distinct flow.disjoint)
    (List.forall_mem_map.2 fun path mem => ?_)
  obtain ⟨nonempty, unbroken, first, last⟩ := flow.each path mem
  obtain ⟨a, mem, crosses⟩ :=
    exists_crossing_arc nonempty unbroken (inside _ first) (outside _ last)
  exact ⟨_, List.mem_map_of_mem mem, crosses⟩

end Graph

/-- `withFourPaths` keeps its owners. -/
theorem withFourPaths_owners {α : Type} (owners : List α) (arcs sizes) :
    (withFourPaths owners arcs sizes).map (·.1) = owners := by
  simp [withFourPaths, Function.comp_def]

/-- What the proofs need of `fitFourPaths`. -/
theorem of_fitFourPaths {α : Type} {owners : List α} {arcs sizes}
    (fit : fitFourPaths owners arcs sizes) {entry} (mem : entry ∈ withFourPaths owners arcs sizes) :
    entry.2.length = 4 ∧ ∀ path ∈ entry.2, path ≠ [] := by
  simp only [fitFourPaths, Bool.and_eq_true, List.all_eq_true] at fit
  simpa using fit.2 entry mem

namespace Certificate

/-- The node `x` holds no real vertex. -/
def IsEmpty (c : Certificate) (x : Nat) : Prop := ∀ v < c.n, c.node v ≠ x

/-- Conditions 13 to 21 hold. -/
structure ValidFour (c : Certificate) (U : Graph) : Prop where
  -- The union.
  solid : U.Solid
  ends : ∀ {e u v}, U.Joins e u v → u < c.n ∧ u ≠ v
  -- 13. Format.
  n_eq : c.n = U.n
  arcs_perm : (edgeIds c.subgraphArcs.toList).Perm (List.range U.m)
  node_lt : ∀ v < c.n, c.node v < c.nNodes
  crossed_lt : ∀ i ∈ c.crossed, i < U.m
  standIns_length : c.standIns.length = c.crossed.length
  standIns_lt : ∀ s ∈ c.standIns, s < 2 * c.nCuts
  -- 14. Cut tree.
  upper_lt : ∀ t < c.nCuts, c.upper t < c.lower t
  -- 15. Three crossings.
  three_crossings : ∀ t < c.nCuts, c.standIns.countP (· / 2 == t) = 3
  -- 16. Segments.
  same_node : ∀ ends ∈ (c.segments U).edges, c.node ends.1 = c.node ends.2
  -- 17. Real vertices.
  one_exception : ∀ u < c.n, ∀ v < c.n,
    c.isException (c.pieces U) u → c.isException (c.pieces U) v → c.node u = c.node v → u = v
  -- 18. Stand-ins.
  standIns : ∀ v < c.nVertices, c.n ≤ v →
    c.IsEmpty (c.node v) ∨ 2 ≤ c.nGood (c.pieces U) v ∨ c.rank v = c.lastRank
  -- 19. Path ends, 20. Unbroken paths, and 21. Disjoint paths.
  flow : ∀ a, (c.pieces U).hasFlow a → let P := c.segments U
    ∃ paths, P.FourPaths paths (fun v => v = P.tail a ∨ c.n ≤ P.tail a ∧ v = P.head a)
      (c.rank · < c.rank (P.tail a))

/-- Conditions 13 to 25 hold. -/
structure ValidCutTree (c : Certificate) (U : Graph) : Prop extends c.ValidFour U where
  -- 22. Format, and 23. Bases.
  base_path : ∀ base ∈ c.bases, let P := c.segments U
    P.Joins (base.ya / 2) (base.y P) (base.a P) ∧ P.Joins (base.ab / 2) (base.a P) (base.b P) ∧
    P.Joins (base.bz / 2) (base.b P) (base.z P) ∧ [base.y P, base.a P, base.b P, base.z P].Nodup
  base_count : ∀ x < c.nNodes,
    c.bases.countP (fun base => c.node (base.a (c.segments U)) == x) = if c.IsEmpty x then 1 else 0
  -- 24. All stand-ins.
  all_standIns : ∀ v < c.nVertices, c.n ≤ v → 2 ≤ c.nGood (c.pieces U) v ∨
    ∃ base ∈ c.bases, v = base.a (c.segments U) ∨ v = base.b (c.segments U)
  -- 25. Base flows.
  base_flow : ∀ base ∈ c.bases, let P := c.segments U
    P.FourPaths base.paths (fun v => v = base.y P ∨ v = base.a P)
      (fun v => v = base.b P ∨ v = base.z P)

variable {c : Certificate} {G U : Graph} {v x : Nat}

/-- The graph of the pieces is that of the segments. -/
@[simp] theorem pieces_graph : (c.pieces U).graph = c.segments U := by simp only [pieces]

/-- What the table of arcs holds. -/
theorem pieces_arcsFrom (inRange : v < c.nVertices) :
    (c.pieces U).arcsFrom v = (c.segments U).arcsFrom v :=
  getD_groupByKey _ _ inRange

/-- What the table of empty nodes holds. -/
theorem pieces_isEmpty (inRange : x < c.nNodes) : (c.pieces U).isEmpty x ↔ c.IsEmpty x := by
  simp only [Pieces.isEmpty, pieces, getD_tally, inRange, if_true, beq_iff_eq, List.count_eq_zero,
    Array.mem_toList_iff, Array.mem_iff_getD 0, IsEmpty, node, n]
  grind

/-- No rank is higher than the last. -/
theorem rank_le (v) : c.rank v ≤ c.lastRank := by
  have general (ranks : List Int) (start : Int) :
      ∀ r ∈ start :: ranks, r ≤ ranks.foldl max start := by
    induction ranks generalizing start with
    | nil => simp
    | cons first rest ih =>
      have := ih (max start first)
      simp only [List.forall_mem_cons, List.foldl_cons] at this ⊢
      grind
  rw [lastRank, ← Array.foldl_toList]
  exact general _ _ _ (by by_cases h : v < c.ranks.size <;> simp [rank, h])

/-- A stand-in is in a node that exists. -/
theorem node_lt_of_standIn (upper : ∀ t < c.nCuts, c.upper t < c.lower t)
    (inRange : v < c.nVertices) (standIn : c.n ≤ v) : c.node v < c.nNodes := by
  have := upper ((v - c.n) / 2) (by grind [nVertices])
  grind [node, nodeOfStandIn, nVertices, nNodes, lower]

/-- For k = 4, the checker goes on from condition 9 to condition 13. -/
theorem Accepted.failuresForFour (accepted : c.Accepted G) (k : c.k = 4) :
    c.failuresForFour (G.union c.auxiliary) = [] := by
  simpa [k, accepted.validThree.union_eq] using (failing_eq_nil.1 (failing_eq_nil.1 accepted).2).2

/-- Each edge of the union joins vertices that exist. -/
theorem ValidThree.union_lt (valid : c.ValidThree G) {e u v}
    (joins : (G.union c.auxiliary).Joins e u v) : u < G.n := by
  -- `u` is connected to another vertex, so an edge of the input meets it.
  obtain ⟨differ, connected⟩ := valid.hasAuxiliaryEdges.of_joins joins
  obtain ⟨_ | ⟨path, _⟩, length, join, _⟩ := connected
  · simp at length
  · cases join path (by simp) with
    | nil => contradiction
    | cons joins _ => exact valid.ends_lt joins

/-- An accepted certificate for k = 4 meets conditions 13 to 21. -/
theorem Accepted.validFour (accepted : c.Accepted G) (k : c.k = 4) :
    c.ValidFour (G.union c.auxiliary) := by
  have three := accepted.validThree
  have has := three.hasAuxiliaryEdges
  have passes := accepted.failuresForFour k
  simp only [Certificate.failuresForFour, failing_eq_nil, List.forall_mem_cons] at passes
  obtain ⟨⟨format, -⟩, group, -⟩ := passes
  obtain ⟨tree, crossings, segments, real, standIns, ends, unbroken, disjoint, -⟩ := group
  simp only [check13Format, Bool.and_eq_true, beq_iff_eq, distinctBelow_iff, List.all_eq_true,
    Array.all_eq_true_iff_forall_mem, decide_eq_true_eq, and_assoc] at format
  obtain ⟨nArcs, once, arcs, nReal, nodes, -, crossed, nStandIns, standInsLt, -, -, -, -, fit⟩ :=
    format
  simp only [check14CutTree, allBelow_iff, decide_eq_true_eq] at tree
  simp only [check19PathEnds, check20UnbrokenPaths, check21DisjointPaths, List.all_eq_true]
    at ends unbroken disjoint
  exact {
    solid := has.solid
    ends := fun joins => ⟨nReal ▸ three.union_lt joins, (has.of_joins joins).1⟩
    n_eq := nReal
    arcs_perm := List.perm_of_subset once (fun e h => List.mem_range.2 (arcs e h))
      (by simp [edgeIds, nArcs])
    node_lt := fun v h => by
      rw [node, if_pos h]
      exact nodes _ ((Array.mem_iff_getD 0).2 ⟨v, h, rfl⟩)
    crossed_lt := crossed
    standIns_length := nStandIns
    standIns_lt := standInsLt
    upper_lt := tree
    three_crossings := fun t h => by
      have := allBelow_iff.1 crossings t h
      rwa [getD_tally, if_pos h, beq_iff_eq, List.count, List.countP_map] at this
    same_node := fun ends mem => beq_iff_eq.1 (Array.all_eq_true_iff_forall_mem.1 segments ends mem)
    one_exception := fun u hu v hv first second =>
      List.eq_of_nodup_map (distinctBelow_iff.1 real).1 (by simp [hu, first]) (by simp [hv, second])
    standIns := fun v inRange standIn => by
      have := allBelow_iff.1 standIns (v - c.n) (by grind [nVertices])
      simpa [Nat.add_sub_cancel' standIn, pieces_isEmpty (node_lt_of_standIn tree inRange standIn),
        or_assoc] using this
    flow := fun a hasFlow => by
      have listed := (tally_pos.1 (of_decide_eq_true hasFlow)).2
      rw [← withFourPaths_owners c.flowArcs c.pathArcs c.pathSizes] at listed
      obtain ⟨flow, mem, rfl⟩ := List.mem_map.1 listed
      have ⟨four, nonempty⟩ := of_fitFourPaths fit mem
      exact ⟨flow.2, four, disjoint flow mem, fun path h =>
        ⟨nonempty path h, unbroken flow mem path h, by simpa using ends flow mem path h⟩⟩ }

/-- An accepted certificate that claims its cut tree meets conditions 22 to 25. -/
theorem Accepted.validCutTree (accepted : c.Accepted G) (k : c.k = 4) (claims : c.claimsCutTree) :
    c.ValidCutTree (G.union c.auxiliary) := by
  have passes := (failing_eq_nil.1 (failing_eq_nil.1 (accepted.failuresForFour k)).2).2
  simp only [claims, if_true, failuresOfCutTree, failing_eq_nil, List.forall_mem_cons] at passes
  obtain ⟨⟨format, -⟩, ⟨paths, standIns, flows, -⟩, -⟩ := passes
  simp only [check22Format, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq,
    pieces_graph] at format
  simp only [check23Bases, Bool.and_eq_true, List.all_eq_true, allBelow_iff, beq_iff_eq,
    decide_eq_true_eq, pieces_graph] at paths
  simp only [check24AllStandIns, allBelow_iff, Bool.or_eq_true, decide_eq_true_eq,
    tally_pos] at standIns
  simp only [check25BaseFlows, List.all_eq_true, Bool.and_eq_true, Bool.or_eq_true,
    beq_iff_eq] at flows
  exact { accepted.validFour k with
    base_path := fun base mem => by
      obtain ⟨⟨first, second⟩, nodup⟩ := paths.1 base mem
      obtain ⟨entry, listed, rfl⟩ := List.mem_map.1 mem
      have inRange := format.1.1.1 entry.1
        (withFourPaths_owners c.baseArcs .. ▸ List.mem_map_of_mem listed)
      exact ⟨first ▸ Graph.joins_arc (by grind), second ▸ Graph.joins_arc (by grind),
        Graph.joins_arc (by grind), nodup⟩
    base_count := fun x inRange => by
      have := paths.2 x inRange
      simpa only [getD_tally, inRange, if_true, pieces_isEmpty, List.count, List.countP_map,
        Function.comp_def] using this
    all_standIns := fun v inRange standIn => by
      simpa [Nat.add_sub_cancel' standIn, inRange] using standIns (v - c.n) (by grind [nVertices])
    base_flow := fun base mem => by
      have ⟨disjoint, each⟩ := flows base mem
      obtain ⟨entry, listed, rfl⟩ := List.mem_map.1 mem
      have ⟨four, nonempty⟩ := of_fitFourPaths format.2 listed
      exact ⟨four, disjoint, fun path h => ⟨nonempty path h, and_assoc.1 (each path h)⟩⟩ }

end Certificate
