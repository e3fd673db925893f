import Proof.Menger

/-!
# What lies outside a 3-edge-connected component

Remove a component `K` from a graph, and the rest falls into connected *regions*. At most two edges
attach a region to `K`. If they do so at different vertices, the region is a *detour*. The detours
are exactly what the auxiliary edges of `K` stand for. No certificate is involved.
-/

open Classical

namespace Graph

variable (G : Graph) (K R : VertexSet)

/-- `K` is a 3-edge-connected component. -/
def IsComponent : Prop := ∃ r, ∀ v, K v ↔ G.Connected 3 r v

/-- The edges within `A` connect it: a set that parts none of them does not part `A`. -/
def Linked (A : VertexSet) : Prop :=
  ∀ Z : VertexSet, (∀ e x y, G.Joins e x y → A x → A y → Z x = Z y) → ∀ x y, A x → A y → Z x = Z y

/-- At most two edges cut off the vertices `A` from `K`. -/
def CutOff (A : VertexSet) : Prop :=
  ∃ X : VertexSet, G.degree X ≤ 2 ∧ (∀ v, A v → X v) ∧ ∀ v, K v → ¬X v

/-- `R` is a connected component of what remains without `K`. -/
structure IsRegion : Prop where
  outside : ∀ v, R v → ¬K v
  sealed : ∀ e x y, G.Joins e x y → R x → R y ∨ K y
  linked : G.Linked R
  small : G.degree R ≤ 2

/-- The edge `e` leads from the vertex `x` of `K` into `R`. -/
def Attaches (e x : Nat) : Prop := K x ∧ ∃ w, G.Joins e x w ∧ R w

/-- The region `R` is a detour from `a.x` to `a.y`, entered by `a.e` and left by `a.f`. -/
structure IsDetour (a : AuxiliaryEdge) : Prop where
  region : G.IsRegion K R
  enters : G.Attaches K R a.e a.x
  leaves : G.Attaches K R a.f a.y
  differ : a.x ≠ a.y

variable {G K R} {S A : VertexSet} {a b : AuxiliaryEdge} {e u v w x y : Nat}

/-! ## Components -/

/-- Every vertex is in a component. -/
theorem exists_component (G : Graph) (v) : ∃ K, G.IsComponent K ∧ K v :=
  ⟨G.Connected 3 v, ⟨v, by simp⟩, .refl v⟩

/-- A component holds what is 3-edge-connected to any of its vertices. -/
theorem IsComponent.mem_iff (component : G.IsComponent K) (mem : K u) :
    K v ↔ G.Connected 3 u v := by
  obtain ⟨r, iff⟩ := component
  have root := (iff u).1 mem
  exact (iff v).trans ⟨root.symm.trans, root.trans⟩

/-- A set that divides a component has a boundary of three edges or more. -/
theorem IsComponent.three_le (component : G.IsComponent K) (hu : K u) (hv : K v)
    (apart : S u ≠ S v) : 3 ≤ G.degree S :=
  connected_iff.1 ((component.mem_iff hu).1 hv) S apart

/-- Two edges cut off any other vertex from a whole component. -/
theorem IsComponent.cutOff (component : G.IsComponent K) (outside : ¬K w) : G.CutOff K (· = w) := by
  obtain ⟨r, iff⟩ := id component
  have root : K r := (iff r).2 (.refl r)
  obtain ⟨S, apart, small⟩ : ∃ S : VertexSet, S r ≠ S w ∧ G.degree S < 3 := by
    grind [connected_iff]
  have whole v (mem : K v) := component.three_le (S := S) root mem
  by_cases S w
  · exact ⟨S, by grind⟩
  · exact ⟨~~~S, by simp; omega, by grind⟩

/-! ## Regions -/

/-- A linked set that two edges cut off can take in a neighbour. This is the heart of Theorem 1. -/
theorem CutOff.grow (component : G.IsComponent K) (linked : G.Linked A) (cutOff : G.CutOff K A)
    (joins : G.Joins e x y) (mem : A x) (outside : ¬K y) : G.CutOff K fun v => v = y ∨ A v := by
  obtain ⟨X, smallX, holdsA, avoidsX⟩ := cutOff
  obtain ⟨Y, smallY, holdsY, avoidsY⟩ := component.cutOff outside
  by_cases X y
  · exact ⟨X, by grind⟩
  by_cases G.degree (X ∪ Y) ≤ 2
  · exact ⟨X ∪ Y, by grind⟩
  -- The union has three edges, and `e` is a fourth edge of the two boundaries.
  have crosses := joins.crosses
  have inY : Y x := by
    false_or_by_contra
    have := (List.range G.m).sum_countP_le [(G.Crosses (X ∪ Y) ·), (· == e), (· == e)]
      [(G.Crosses X ·), (G.Crosses Y ·)] fun f _ => by
        by_cases f = e
        · grind
        · grind [Crosses]
    have : 0 < (List.range G.m).countP (· == e) := by simp [(joins_iff.1 joins).1]
    grind [degree]
  -- So `e` is the only edge that leaves `X ∩ Y`, which therefore holds all of `A`.
  have := G.submodular X Y
  have together := linked (X ∩ Y) fun f u v joins' hu hv => by
    have := joins'.crosses (X ∩ Y)
    false_or_by_contra
    have := le_degree (G := G) (S := X ∩ Y) (F := [e, f])
      (by grind [Joins.unique]) (by grind)
    grind
  exact ⟨Y, smallY, by grind, avoidsY⟩

/-- `G.Reaches K w v`: a path leads from `w` to `v` without entering `K`. -/
inductive Reaches (G : Graph) (K : VertexSet) (w : Nat) : Nat → Prop
  | refl : G.Reaches K w w
  | step {e x y : Nat} : G.Reaches K w x → G.Joins e x y → ¬K y → G.Reaches K w y

/-- Two edges cut off any finite part of a region. -/
theorem cutOff_of_reaches (component : G.IsComponent K) (outside : ¬K w) (vertices : List Nat)
    (reached : ∀ v ∈ vertices, G.Reaches K w v) :
    ∃ A, G.Linked A ∧ G.CutOff K A ∧ A w ∧ ∀ v ∈ vertices, A v := by
  induction vertices with
  | nil => exact ⟨(· = w), by grind [Linked], component.cutOff outside, by simp⟩
  | cons v rest ih =>
    have start := ih (by grind)
    have reaches := reached v (by simp)
    clear reached ih
    induction reaches with
    | refl => grind
    | @step e x y _ joins outside ih =>
      obtain ⟨A, linked, cutOff, _, _⟩ := ih
      refine ⟨_, fun Z inner => ?_, cutOff.grow component linked joins (by grind) outside, by grind⟩
      have := linked Z (by grind)
      have := inner e x y joins
      grind

/-- Every vertex outside a component is in a region. -/
theorem IsComponent.exists_region (component : G.IsComponent K) (outside : ¬K w) :
    ∃ R, G.IsRegion K R ∧ R w := by
  let R := G.Reaches K w
  have sealed e x y (joins : G.Joins e x y) (inside : R x) : R y ∨ K y :=
    (em (K y)).symm.imp_left (inside.step joins)
  refine ⟨R, ⟨fun v h => ?_, sealed, fun Z inner => ?_, ?_⟩, .refl⟩
  · cases h <;> assumption
  · have same v (reaches : G.Reaches K w v) : Z w = Z v := by
      induction reaches with
      | refl => rfl
      | step reaches joins outside ih => grind [reaches.step joins outside]
    grind
  · -- A set that cuts off the inner ends of the boundary has all of it in its own boundary.
    let ends := (List.range G.m).flatMap fun e => [(G.ends e).1, (G.ends e).2]
    obtain ⟨A, _, ⟨X, small, holds, avoids⟩, _, all⟩ :=
      cutOff_of_reaches component outside (ends.filter (R ·)) (by grind)
    refine Nat.le_trans (degree_mono fun e crosses => ?_) small
    obtain ⟨x, y, joins, inside, _⟩ := crosses_iff.1 crosses
    have : x ∈ ends := List.mem_flatMap.2 ⟨e, by grind [joins_iff]⟩
    exact crosses_iff.2 ⟨x, y, joins, holds x (all x (by grind)), by grind⟩

/-- Regions that share a vertex are the same. -/
theorem IsRegion.unique {R'} (region : G.IsRegion K R) (region' : G.IsRegion K R') (mem : R w)
    (mem' : R' w) : R = R' := by
  have within {R R'} (region : G.IsRegion K R) (region' : G.IsRegion K R') :=
    region.linked R' fun e x y joins hx hy => by
      have := region'.sealed e x y joins
      have := region'.sealed e y x joins.symm
      grind [region.outside]
  funext v
  have := within region region' w v
  have := within region' region w v
  grind

/-- An edge that attaches a region is in its boundary. -/
theorem IsRegion.crosses (region : G.IsRegion K R) (attaches : G.Attaches K R e x) :
    G.Crosses R e := by
  obtain ⟨_, w, joins, _⟩ := attaches
  grind [joins.crosses R, region.outside]

/-- An edge attaches a region at only one vertex. -/
theorem IsRegion.attaches_unique (region : G.IsRegion K R) (atX : G.Attaches K R e x)
    (atY : G.Attaches K R e y) : x = y := by
  obtain ⟨_, _, joins, _⟩ := atX
  obtain ⟨_, _, joins', _⟩ := atY
  grind [joins.unique joins', region.outside]

/-! ## Detours -/

namespace IsDetour

variable (detour : G.IsDetour K R a)
include detour

/-- A detour is entered and left by different edges. -/
theorem ne : a.e ≠ a.f := fun same =>
  detour.differ (detour.region.attaches_unique detour.enters (same ▸ detour.leaves))

/-- Those two edges are its whole boundary. -/
theorem hasBoundary : G.HasBoundary R [a.e, a.f] := fun g => by
  have := detour.region.crosses detour.enters
  have := detour.region.crosses detour.leaves
  have := le_degree (G := G) (S := R) (F := [a.e, a.f, g])
  grind [detour.region.small, detour.ne]

/-- A set that parts the two ends of a detour has an edge of the detour in its boundary. -/
theorem exists_crosses (apart : S a.x ≠ S a.y) :
    ∃ g, G.Crosses S g ∧ ∃ u v, G.Joins g u v ∧ R v := by
  obtain ⟨_, w, enters, inside⟩ := detour.enters
  obtain ⟨_, w', leaves, inside'⟩ := detour.leaves
  false_or_by_contra
  have same g u v (joins : G.Joins g u v) (mem : R v) : S u = S v := by grind [joins.crosses S]
  have := detour.region.linked S (by grind) w w'
  grind

/-- A region is the detour of only one auxiliary edge. -/
theorem unique (other : G.IsDetour K R b) : b = a ∨ b = a.reverse := by
  have edge {g x} (attaches : G.Attaches K R g x) : g = a.e ∧ x = a.x ∨ g = a.f ∧ x = a.y := by
    have := (detour.hasBoundary g).1 (detour.region.crosses attaches)
    have := @detour.region.attaches_unique
    grind [detour.enters, detour.leaves]
  have := edge other.enters
  have := edge other.leaves
  have := other.differ
  cases a; cases b
  grind [AuxiliaryEdge.reverse]

/-- Theorem 1 asks for an auxiliary edge for each detour. -/
theorem prescribes (component : G.IsComponent K) : G.Prescribes a := by
  obtain ⟨inX, w, enters, inside⟩ := detour.enters
  obtain ⟨inY, w', leaves, inside'⟩ := detour.leaves
  refine ⟨isCut_pair.2 ⟨detour.ne, ⟨R, detour.hasBoundary⟩, ?_⟩, ⟨w, enters⟩, ⟨w', leaves⟩,
    detour.differ, (component.mem_iff inX).1 inY⟩
  -- If `a.e` were a bridge, its ends could not be joined through the detour and the component.
  rintro ⟨Z, bridge⟩
  have := bridge.degree (by simp)
  have := component.three_le (S := Z) inX inY
  have same g u v (joins : G.Joins g u v) : Z u ≠ Z v ↔ g = a.e := by
    grind [joins.crosses Z, bridge g]
  have := detour.region.linked Z (fun g u v joins _ _ => by
    have := detour.region.outside a.x
    grind [Joins.unique]) w w' inside inside'
  grind [detour.ne]

end IsDetour

/-- Each auxiliary edge that Theorem 1 asks for has a detour. -/
theorem Prescribes.exists_detour (prescribed : G.Prescribes a) (component : G.IsComponent K)
    (inX : K a.x) : ∃ R, G.IsDetour K R a := by
  obtain ⟨cut, ⟨w, enters⟩, ⟨w', leaves⟩, differ, connected⟩ := prescribed
  obtain ⟨S, has⟩ := cut.isBoundary
  have := has.degree cut.1
  have whole v (mem : K v) : S v = S a.x :=
    ((component.mem_iff mem).1 inX).same_side (by simp [this])
  have parts g u v (joins : G.Joins g u v) : S u ≠ S v ↔ g = a.e ∨ g = a.f := by
    grind [joins.crosses S, has g]
  have inY := (component.mem_iff inX).2 connected
  obtain ⟨R, region, inside⟩ := component.exists_region (w := w) (by grind)
  have beyond v (mem : R v) : S v = S w :=
    region.linked S (fun g u v joins hu hv => by
      have := region.outside a.x
      have := region.outside a.y
      grind [Joins.unique]) v w mem inside
  -- The boundary of the region lies in the cut, and so is all of it.
  have attaches : G.Attaches K R a.e a.x := ⟨inX, w, enters, inside⟩
  have crosses : G.Crosses R a.f := by
    refine (cut.minimal (S := R) fun g crosses => ?_).elim (fun closed => ?_) (· a.f |>.2 (by simp))
    · obtain ⟨u, v, joins, _⟩ := crosses_iff.1 crosses
      grind [region.sealed g u v joins]
    · simpa [closed a.e] using region.crosses attaches
  exact ⟨R, region, attaches, ⟨inY, w', leaves, by grind [leaves.crosses R, region.outside]⟩,
    differ⟩

end Graph
