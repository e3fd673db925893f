import Proof.Four.Sides

/-!
# Steps A and B. Each cut of the tree is a 3-cut, and no component is split between nodes

Each edge of the union is a walk in the cut tree. It leaves a side exactly when it crosses the cut
an odd number of times. There are three crossings, and no boundary has one edge, so three different
edges cross once each.
-/

open Classical Graph

/-- The segments of an edge that crosses no cut. -/
@[simp] theorem Route.segments_nil (n u v) : Route.segments n ⟨u, [], v⟩ = [(u, v)] := rfl

/-- The segments of an edge, from its first stop on. -/
@[simp] theorem Route.segments_cons (n u s stops v) :
    Route.segments n ⟨u, s :: stops, v⟩ = (u, n + s) :: Route.segments n ⟨n + twin s, stops, v⟩ :=
  rfl

namespace Certificate

variable {c : Certificate} {U : Graph} {route : Route} {stops : List Nat} {s t top u v : Nat}

/-- `c.Leads u stops v`: each segment on the way from `u` over `stops` to `v` stays in one node. -/
inductive Leads (c : Certificate) : Nat → List Nat → Nat → Prop
  | nil {u v : Nat} : c.node u = c.node v → c.Leads u [] v
  | cons {u s v : Nat} {stops : List Nat} : s < 2 * c.nCuts → c.node u = c.nodeOfStandIn s →
      c.Leads (c.n + twin s) stops v → c.Leads u (s :: stops) v

/-- The route of the edge at position `i`. -/
def routeAt (c : Certificate) (U : Graph) (i : Nat) : Route :=
  ⟨U.tail (c.subgraphArcs.getD i 0), ((c.crossed.zip c.standIns).filter (·.1 == i)).map (·.2),
    U.head (c.subgraphArcs.getD i 0)⟩

/-- The routes, free of their table. -/
theorem routes_eq : c.routes U = (List.range U.m).map (c.routeAt U) :=
  List.map_congr_left fun i mem => by
    simp only [getD_groupByKey _ _ (List.mem_range.1 mem), routeAt]

namespace ValidFour

variable (valid : c.ValidFour U)
include valid

/-! ## Routes -/

/-- `subgraphArcs` lists each edge of the union once. -/
theorem positions_perm :
    ((List.range U.m).map fun i => c.subgraphArcs.getD i 0 / 2).Perm (List.range U.m) := by
  have size : c.subgraphArcs.size = U.m := by simpa [edgeIds] using valid.arcs_perm.length_eq
  have perm := valid.arcs_perm
  rwa [c.subgraphArcs.toList_eq_map_getD 0, size, edgeIds, List.map_map] at perm

/-- The degree of a set, from the routes. -/
theorem degree_routes (S) :
    U.degree S = (c.routes U).countP fun route => S route.tail ≠ S route.head := by
  rw [degree, ← valid.positions_perm.countP_eq, routes_eq, List.countP_map, List.countP_map]
  exact List.countP_congr (by simp [crosses_arc, routeAt])

/-- A route joins two different real vertices. -/
theorem route_ends (mem : route ∈ c.routes U) :
    route.tail < c.n ∧ route.head < c.n ∧ route.tail ≠ route.head := by
  obtain ⟨i, hi, rfl⟩ := List.mem_map.1 (routes_eq ▸ mem)
  have joins :=
    joins_arc (List.mem_range.1 (valid.positions_perm.mem_iff.1 (List.mem_map_of_mem hi)))
  exact ⟨(valid.ends joins).1, (valid.ends joins.symm).1, (valid.ends joins).2⟩

/-- A route is a walk in the cut tree. -/
theorem leads (mem : route ∈ c.routes U) : c.Leads route.tail route.stops route.head := by
  have inRange : ∀ s ∈ route.stops, s < 2 * c.nCuts := by
    obtain ⟨i, _, rfl⟩ := List.mem_map.1 (routes_eq ▸ mem)
    exact List.forall_mem_map.2 fun _ h =>
      valid.standIns_lt _ (List.of_mem_zip (List.mem_filter.1 h).1).2
  have same : ∀ ends ∈ route.segments c.n, c.node ends.1 = c.node ends.2 := fun ends h =>
    valid.same_node ends (List.mem_toArray.2 (List.mem_flatMap_of_mem mem h))
  obtain ⟨u, stops, v⟩ := route
  clear mem
  induction stops generalizing u with
  | nil => exact .nil (by simpa using same)
  | cons s stops ih =>
    simp only [Route.segments_cons, List.forall_mem_cons, node_standIn] at same inRange
    exact .cons inRange.1 same.1 (ih _ inRange.2 same.2)

/-- The routes together cross each cut three times. -/
theorem sum_crossings (inRange : t < c.nCuts) :
    ((c.routes U).map (·.stops.countP (· / 2 == t))).sum = 3 := by
  have upTo m : (((List.range m).map (c.routeAt U)).map (·.stops.countP (· / 2 == t))).sum =
      (c.crossed.zip c.standIns).countP fun (i, s) => i < m && s / 2 == t := by
    induction m with
    | zero => simp
    | succ m ih =>
      simp only [List.range_succ, List.map_append, List.sum_append, ih, List.map_singleton,
        List.sum_singleton, routeAt]
      clear ih
      induction c.crossed.zip c.standIns <;> grind
  rw [routes_eq, upTo, ← valid.three_crossings t inRange]
  conv => rhs; rw [← List.map_snd_zip (Nat.le_of_eq valid.standIns_length), List.countP_map]
  exact List.countP_congr fun (i, s) mem => by simp [valid.crossed_lt i (List.of_mem_zip mem).1]

/-! ## Step A -/

/-- A walk changes sides exactly when it crosses the cut an odd number of times. -/
theorem changes_side (leads : c.Leads u stops v) (s) :
    c.side s u ≠ c.side s v ↔ stops.countP (· / 2 == s / 2) % 2 = 1 := by
  induction leads with
  | nil same => simp [side, same]
  | @cons u s' v stops hs' same _ ih =>
    simp only [side, node_standIn, same, List.countP_cons] at ih ⊢
    by_cases sameCut : s / 2 = s' / 2
    · have := valid.not_far_self hs'
      have := valid.far_of_twin hs'
      grind [Far]
    · grind [valid.far_other hs' sameCut]

/-- Three edges leave each side, and no edge crosses its cut twice. -/
theorem three_cut (inRange : s < 2 * c.nCuts) :
    U.degree (c.side s) = 3 ∧ ∀ route ∈ c.routes U, route.stops.countP (· / 2 == s / 2) ≤ 1 := by
  have odd := (c.routes U).countP_odd (·.stops.countP (· / 2 == s / 2))
  have degree :
      U.degree (c.side s) = (c.routes U).countP (·.stops.countP (· / 2 == s / 2) % 2 = 1) := by
    rw [valid.degree_routes]
    exact List.countP_congr fun _ mem => by simpa using valid.changes_side (valid.leads mem) s
  simp only [← degree, valid.sum_crossings (t := s / 2) (by omega)] at odd
  have three : U.degree (c.side s) = 3 := by have := valid.solid (c.side s); omega
  exact ⟨three, odd.2.2 three⟩

/-- Three edges leave the subtree below a cut. -/
theorem degree_lower (inRange : t < c.nCuts) : U.degree (c.subtree (c.lower t)) = 3 :=
  side_upper t ▸ (valid.three_cut (by omega)).1

/-- So some edge does. -/
theorem exists_edge (inRange : t < c.nCuts) : ∃ e, U.Crosses (c.subtree (c.lower t)) e :=
  exists_crosses (by simp [valid.degree_lower inRange])

/-- A route crosses each cut at most once. -/
theorem crosses_once (mem : route ∈ c.routes U) : (route.stops.map (· / 2)).Nodup := by
  have inRange {u stops v} (leads : c.Leads u stops v) : ∀ s ∈ stops, s < 2 * c.nCuts := by
    induction leads <;> grind
  refine List.nodup_iff_count.2 fun t => ?_
  by_cases crossed : t ∈ route.stops.map (· / 2)
  · obtain ⟨s, hs, rfl⟩ := List.mem_map.1 crossed
    rw [List.count, List.countP_map]
    exact (valid.three_cut (inRange (valid.leads mem) s hs)).2 route mem
  · simp [List.count_eq_zero.2 crossed]

/-- The edges that are listed as crossing a cut are the boundary of the subtree below it. -/
theorem perm_cutEdges (inRange : t < c.nCuts) :
    (U.boundary (c.subtree (c.lower t))).Perm (c.cutEdges t) := by
  refine perm_boundary (fun e crosses => ?_) ?_
  · obtain ⟨i, hi, rfl⟩ :=
      List.mem_map.1 (valid.positions_perm.mem_iff.2 (List.mem_range.2 (lt_of_crosses crosses)))
    have leads := valid.leads (route := c.routeAt U i) (routes_eq ▸ List.mem_map_of_mem hi)
    have odd := (valid.changes_side leads (2 * t + 1)).1
      (side_upper t ▸ (crosses_arc ..).1 crosses)
    obtain ⟨s, stops, crosses⟩ := List.countP_pos_iff.1 (Nat.pos_of_ne_zero fun zero => by
      rw [zero] at odd; contradiction)
    obtain ⟨crossing, listed, rfl⟩ := List.mem_map.1 stops
    obtain ⟨listed, edge⟩ := List.mem_filter.1 listed
    exact List.mem_map.2 ⟨crossing, List.mem_filter.2 ⟨listed, by grind⟩, by grind⟩
  · rw [valid.degree_lower inRange, ← valid.three_crossings t inRange]
    conv => rhs; rw [← List.map_snd_zip (Nat.le_of_eq valid.standIns_length), List.countP_map]
    simp [cutEdges, List.countP_eq_length_filter, Function.comp_def]

/-- They are three. -/
theorem length_cutEdges (inRange : t < c.nCuts) : (c.cutEdges t).length = 3 := by
  rw [← (valid.perm_cutEdges inRange).length_eq, length_boundary, valid.degree_lower inRange]

/-- They are a cut. -/
theorem isCut_cutEdges (inRange : t < c.nCuts) : U.IsCut (c.cutEdges t) := by
  have ⟨has, nodup⟩ := hasBoundary_iff_perm.2 (valid.perm_cutEdges inRange)
  refine isCut_of_no_bridge nodup (.inr (valid.length_cutEdges inRange)) ⟨_, has⟩ ?_
  rintro _ _ ⟨S, bridge⟩
  simpa [bridge.degree] using valid.solid S

/-- They are the edges that leave the real vertices below the cut. -/
theorem leave_cutEdges (inRange : t < c.nCuts) :
    U.Leave (c.cutEdges t) fun v => c.Below (c.lower t) (c.nodes.getD v 0) := fun e => by
  rw [← (hasBoundary_iff_perm.2 (valid.perm_cutEdges inRange)).1 e, crosses_iff]
  refine exists_congr fun u => exists_congr fun v => and_congr_right fun joins => ?_
  simp only [subtree, node, (valid.ends joins).1, (valid.ends joins.symm).1, if_true]

/-! ## Step B -/

/-- No edge leaves a whole tree. -/
theorem closed_subtree (isRoot : valid.cutTree.IsRoot top) : U.Closed (c.subtree top) := by
  have respects : valid.cutTree.Respects (c.Below top) := fun t mem => by
    grind [valid.below_lower (top := top) (List.mem_range.1 mem), isRoot t mem]
  have stays {u stops v} (leads : c.Leads u stops v) : c.subtree top u = c.subtree top v := by
    induction leads with
    | nil same => simp [subtree, same]
    | cons inRange same _ ih =>
      simpa [subtree, same, valid.respects_iff.1 respects _ inRange] using ih
  rw [← degree_eq_zero, valid.degree_routes, List.countP_eq_zero]
  exact fun _ mem => by simp [stays (valid.leads mem)]

/-- At most three edges leave any subtree. -/
theorem degree_subtree (top) : U.degree (c.subtree top) < 4 := by
  by_cases isRoot : valid.cutTree.IsRoot top
  · simp [degree_eq_zero.2 (valid.closed_subtree isRoot)]
  obtain ⟨t, inRange, rfl⟩ : ∃ t < c.nCuts, c.lower t = top := by simpa [Forest.IsRoot] using isRoot
  simp [valid.degree_lower inRange]

/-- No component is split between nodes. -/
theorem not_split (connected : U.Connected 4 u v) : c.node u = c.node v :=
  Nat.le_antisymm
    (valid.le_of_below (cast (connected.same_side (valid.degree_subtree (c.node u))) .refl))
    (valid.le_of_below (cast (connected.symm.same_side (valid.degree_subtree (c.node v))) .refl))

end ValidFour

end Certificate
