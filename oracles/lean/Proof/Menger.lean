import Proof.Cuts

/-!
# Menger's theorem for edges

`k` edge-disjoint paths join two vertices exactly when every set that parts them has a boundary of
`k` edges or more. The proof is that of Ford and Fulkerson: a flow grows by one unit at a time, and
is then taken apart into paths.
-/

open Classical

namespace Graph

variable {G : Graph} {arcs : List Nat} {flow : Nat → Int} {k u v w : Nat}

/-- `G.Walk u arcs v`: the arcs lead from `u` to `v`. -/
inductive Walk (G : Graph) (u : Nat) : List Nat → Nat → Prop
  | nil : G.Walk u [] u
  | snoc {arcs a} : G.Walk u arcs (G.tail a) → a / 2 < G.m → G.Walk u (arcs ++ [a]) (G.head a)

/-- The edges of a walk are a path. -/
theorem Walk.path (walk : G.Walk u arcs v) : G.Path u (edgeIds arcs) v := by
  induction walk with
  | nil => exact .nil
  | snoc _ inRange ih => simpa [edgeIds] using ih.append (.cons (joins_arc inRange) .nil)

/-- A walk can stop at either end of any of its edges. -/
theorem Walk.stop_at {a} (walk : G.Walk u arcs v) (used : a / 2 ∈ edgeIds arcs) :
    ∃ part, part.Sublist arcs ∧ G.Walk u part (G.head a) := by
  induction walk with
  | nil => simp [edgeIds] at used
  | @snoc arcs b walk inRange ih =>
    by_cases same : a / 2 = b / 2
    · have : G.head a = G.head b ∨ G.head a = G.tail b := by grind [head, tail]
      rcases this with same | same <;> rw [same]
      · exact ⟨_, .refl _, walk.snoc inRange⟩
      · exact ⟨arcs, by simp, walk⟩
    · obtain ⟨part, sublist, walk⟩ := ih (by grind [edgeIds])
      exact ⟨part, sublist.trans (by simp), walk⟩

/-- Either a walk over `allowed` arcs leads from `u` to `v` without repeating an edge, or some set
has `u` and not `v`, and no allowed arc leaves it. -/
theorem walk_or_barrier (G : Graph) (allowed : Nat → Prop) (u v) :
    (∃ arcs, G.Walk u arcs v ∧ (edgeIds arcs).Nodup ∧ ∀ a ∈ arcs, allowed a) ∨
    ∃ S : VertexSet, S u ∧ ¬S v ∧ ∀ a, S (G.tail a) → ¬S (G.head a) → ¬allowed a := by
  let Reached w := ∃ arcs, G.Walk u arcs w ∧ (edgeIds arcs).Nodup ∧ ∀ a ∈ arcs, allowed a
  refine (Classical.em (Reached v)).imp id fun missed => ⟨Reached, ?_, missed, ?_⟩
  · exact ⟨[], .nil, by simp [edgeIds]⟩
  intro a inside outside isAllowed
  have inRange : a / 2 < G.m := lt_of_crosses (S := Reached) (by grind [crosses_arc])
  obtain ⟨arcs, walk, nodup, all⟩ := inside
  by_cases used : a / 2 ∈ edgeIds arcs
  · obtain ⟨part, sublist, walk⟩ := walk.stop_at used
    exact outside ⟨part, walk, nodup.sublist (sublist.map _), fun b h => all b (sublist.subset h)⟩
  · exact outside ⟨arcs ++ [a], walk.snoc inRange, by grind [edgeIds], by grind⟩

/-- How much a flow sends along an arc. `flow e` is what it sends along the arc `2 * e`. -/
def along (flow : Nat → Int) (a : Nat) : Int := if a % 2 = 0 then flow (a / 2) else -flow (a / 2)

/-- 1 if only `u` is in `S`, -1 if only `v` is, and otherwise 0. -/
noncomputable def drop (S : VertexSet) (u v : Nat) : Int :=
  (if S u then 1 else 0) - (if S v then 1 else 0)

/-- How much more leaves `S` than enters it, over the first `m` edges. -/
noncomputable def outflow (G : Graph) (flow : Nat → Int) (S : VertexSet) : (m : Nat) → Int
  | 0 => 0
  | e + 1 => G.outflow flow S e + flow e * drop S (G.ends e).1 (G.ends e).2

/-- `flow` sends `k` units from `u` to `v`, and at most one over each edge. -/
structure IsFlow (G : Graph) (flow : Nat → Int) (k u v : Nat) : Prop where
  bounded : ∀ e, -1 ≤ flow e ∧ flow e ≤ 1
  value : ∀ S, G.outflow flow S G.m = k * drop S u v

/-- A flow can send `amount` more along a walk that repeats no edge. -/
theorem Walk.send (walk : G.Walk u arcs v) (nodup : (edgeIds arcs).Nodup) (flow) (amount : Int) :
    ∃ flow' : Nat → Int, (∀ a ∈ arcs, along flow' a = along flow a + amount) ∧
      (∀ e, e ∉ edgeIds arcs → flow' e = flow e) ∧
      ∀ S, G.outflow flow' S G.m = G.outflow flow S G.m + amount * drop S u v := by
  induction walk with
  | nil => exact ⟨flow, by simp [drop]⟩
  | @snoc arcs a _ inRange ih =>
    simp only [edgeIds] at *
    obtain ⟨before, raised, same, value⟩ := ih (by grind)
    let after e := before e + if e ≠ a / 2 then 0 else if a % 2 = 0 then amount else -amount
    have change S m : G.outflow after S m =
        G.outflow before S m + if a / 2 < m then amount * drop S (G.tail a) (G.head a) else 0 := by
      induction m with
      | zero => simp [outflow]
      | succ m ih =>
        rw [outflow, outflow, ih]
        clear ih raised same value nodup
        by_cases last : m = a / 2
        · by_cases even : a % 2 = 0 <;> simp only [after, tail, head, drop, last, even] <;> grind
        · simp only [after, ne_eq, last, not_false_eq_true, if_true]
          grind
    have fresh : a / 2 ∉ arcs.map (· / 2) := by grind
    refine ⟨after, by grind [along], by grind, fun S => ?_⟩
    rw [change, value]
    grind [drop]

/-- The outflow of a set is its degree if each edge of its boundary sends one unit out. -/
theorem outflow_of_full {S : VertexSet}
    (full : ∀ a, S (G.tail a) → ¬S (G.head a) → along flow a = 1) (m) :
    G.outflow flow S m = (List.range m).countP (G.Crosses S ·) := by
  induction m with
  | zero => rfl
  | succ e ih =>
    have := full (2 * e)
    have := full (2 * e + 1)
    rw [outflow, ih, List.range_succ]
    grind [drop, along, tail, head, Crosses]

/-- The outflow of a set is not positive if no edge sends anything out. -/
theorem outflow_of_none {S : VertexSet}
    (none : ∀ a, S (G.tail a) → ¬S (G.head a) → along flow a ≤ 0) (m) : G.outflow flow S m ≤ 0 := by
  induction m with
  | zero => simp [outflow]
  | succ e ih =>
    have := none (2 * e)
    have := none (2 * e + 1)
    rw [outflow]
    grind [drop, along, tail, head]

/-- If no boundary of fewer than `k` edges parts `u` from `v`, there is a flow of `k` units. -/
theorem exists_flow (wide : ∀ S : VertexSet, S u ≠ S v → k ≤ G.degree S) :
    ∃ flow, G.IsFlow flow k u v := by
  induction k with
  | zero => exact ⟨fun _ => 0, by simp, fun S => by induction G.m <;> simp_all [outflow]⟩
  | succ k ih =>
    obtain ⟨flow, bounded, value⟩ := ih (by grind)
    rcases G.walk_or_barrier (along flow · < 1) u v with
      ⟨arcs, walk, nodup, spare⟩ | ⟨S, inside, outside, full⟩
    · obtain ⟨flow', raised, same, value'⟩ := walk.send nodup flow 1
      exact ⟨flow', by grind [edgeIds, along], by grind⟩
    · have := outflow_of_full (G := G) (flow := flow) (S := S) (by grind [along]) G.m
      have := wide S (by grind)
      have := value S
      grind [drop, degree]

/-- A flow of `k` units holds `k` edge-disjoint paths. -/
theorem IsFlow.paths (isFlow : G.IsFlow flow k u v) :
    ∃ paths : List (List Nat), paths.length = k ∧ (∀ p ∈ paths, G.Path u p v) ∧
      paths.flatten.Nodup ∧ ∀ e ∈ paths.flatten, flow e ≠ 0 := by
  induction k generalizing flow with
  | zero => exact ⟨[], by simp⟩
  | succ k ih =>
    obtain ⟨bounded, value⟩ := isFlow
    rcases G.walk_or_barrier (0 < along flow ·) u v with
      ⟨arcs, walk, nodup, carries⟩ | ⟨S, inside, outside, none⟩
    · obtain ⟨rest, lowered, same, value'⟩ := walk.send nodup flow (-1)
      have emptied : ∀ e ∈ edgeIds arcs, flow e ≠ 0 ∧ rest e = 0 := by grind [edgeIds, along]
      obtain ⟨paths, length, join, disjoint, used⟩ := @ih rest
        ⟨fun e => by by_cases e ∈ edgeIds arcs <;> grind, by grind⟩
      have := walk.path
      refine ⟨edgeIds arcs :: paths, by simpa, by grind, ?_⟩
      rw [List.flatten_cons]
      generalize paths.flatten = others at *
      grind
    · have := outflow_of_none (G := G) (flow := flow) (S := S) (by grind) G.m
      have := value S
      grind [drop]

/-- Menger's theorem, in terms of boundaries. -/
theorem connected_iff : G.Connected k u v ↔ ∀ S : VertexSet, S u ≠ S v → k ≤ G.degree S := by
  constructor
  · rintro ⟨paths, rfl, join, disjoint⟩ S apart
    exact length_le_degree disjoint fun p h => (join p h).exists_crosses apart
  · intro wide
    obtain ⟨flow, isFlow⟩ := exists_flow wide
    obtain ⟨paths, length, join, disjoint, _⟩ := isFlow.paths
    exact ⟨paths, length, join, disjoint⟩

/-- Menger's theorem, in terms of removing edges. -/
theorem connected_iff_connectedWithout :
    G.Connected k u v ↔ ∀ F : List Nat, F.length < k → G.ConnectedWithout F u v := by
  simp only [connected_iff, connectedWithout_iff]
  constructor
  · intro wide F few S within
    have := degree_le within
    grind
  · intro together S apart
    have := fun few => together (G.boundary S) few S fun e => (hasBoundary S e).1
    grind [length_boundary]

/-- A set with a small boundary does not part `k`-edge-connected vertices. -/
theorem Connected.same_side (connected : G.Connected k u v) {S : VertexSet}
    (small : G.degree S < k) : S u = S v := by
  false_or_by_contra
  exact Nat.not_le_of_lt small (connected_iff.1 connected S ‹_›)

/-- A closed set does not part connected vertices. -/
theorem Connected.same_side_of_closed (connected : G.Connected (k + 1) u v) {S : VertexSet}
    (closed : G.Closed S) : S u = S v :=
  connected.same_side (by simp [degree_eq_zero.2 closed])

/-- Being `k`-edge-connected is reflexive. -/
theorem Connected.refl (u) : G.Connected k u u := connected_iff.2 (by simp)

/-- Being `k`-edge-connected is symmetric. -/
theorem Connected.symm (connected : G.Connected k u v) : G.Connected k v u := by
  grind [connected_iff]

/-- Being `k`-edge-connected is transitive. -/
theorem Connected.trans (first : G.Connected k u v) (second : G.Connected k v w) :
    G.Connected k u w := by
  grind [connected_iff]

/-- Fewer paths are easier to find. -/
theorem Connected.mono {j} (connected : G.Connected k u v) (fewer : j ≤ k) : G.Connected j u v := by
  grind [connected_iff]

end Graph
