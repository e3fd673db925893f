import Proof.Four.Components

/-!
# Steps E and F. The tree has every 3-cut of the union, once

Step E shows that at most three segments cut off nothing from a piece but a single stand-in. For
step F, a 3-cut of the union is projected to the lowest node whose subtree it divides.
-/

open Classical

namespace Graph

variable {U : Graph} {S F : VertexSet}

/-- A set is parted into two whose degrees have the parity of its own. -/
theorem degree_parity (U : Graph) (F S) :
    (U.degree (F ∩ S) + U.degree (F \ S)) % 2 = U.degree F % 2 := by
  unfold degree
  induction List.range U.m with
  | nil => rfl
  | cons e _ ih => simp only [List.countP_cons]; grind [Crosses]

/-- In a graph without bridges and 2-cuts, each part of a divided set has three edges or more. -/
theorem Divides.three_le (solid : U.Solid) (divides : U.Divides S F) :
    3 ≤ U.degree (F ∩ S) ∧ 3 ≤ U.degree (F \ S) :=
  ⟨solid.three_le divides.1, solid.three_le divides.2⟩

/-- In such a graph, two 3-cuts never cross. -/
theorem not_crossing (solid : U.Solid) (hS : U.degree S = 3)
    (hF : U.degree F = 3) (divides : U.Divides S F) : ¬U.Divides S (~~~F) := fun dividesRest => by
  have := divides.three_le solid
  have := dividesRest.three_le solid
  have := U.sum_degree_le [F ∩ S, ~~~F \ S] [F, S] (by grind [Crosses])
  have := U.sum_degree_le [F \ S, ~~~F ∩ S] [F, S] (by grind [Crosses])
  have := U.degree_parity F S
  grind

/-- In such a graph, `S` does not divide a side `F` of a 3-cut if it agrees there with a closed
set. -/
theorem not_divides (solid : U.Solid) (small : U.degree F < 4) {Z}
    (closed : U.Closed Z) (agree : ∀ e u v, U.Joins e u v → F u → (S u ↔ Z u)) :
    ¬U.Divides S F := fun divides => by
  have := divides.three_le solid
  have := U.sum_degree_le [F ∩ S, F \ S] [F] fun e => by
    by_cases inRange : e < U.m
    · have := agree _ _ _ (joins_ends inRange)
      have := agree _ _ _ (joins_ends inRange).symm
      have := closed e
      grind [Crosses]
    · simp [mt lt_of_crosses inRange]
  grind

end Graph

namespace Certificate

open Graph

variable {c : Certificate} {U : Graph} {S X : VertexSet} {base : Base} {node s t t' u v x : Nat}

/-- `v` is the exception of its node, or is in the middle of a base. -/
def IsExcused (c : Certificate) (U : Graph) (v : Nat) : Prop :=
  v < c.n ∧ c.isException (c.pieces U) v ∨
    ∃ base ∈ c.bases, v = base.a (c.segments U) ∨ v = base.b (c.segments U)

/-- `X` is empty, or is a single stand-in. -/
def IsLone (c : Certificate) (X : VertexSet) : Prop := ∀ x, X x → c.n ≤ x ∧ X = single x

/-- A vertex of a piece is in a node that exists. -/
theorem ValidFour.piece_lt (valid : c.ValidFour U) (inPiece : c.piece node v) : node < c.nNodes :=
  inPiece.2 ▸ (Nat.lt_or_ge v c.n).elim (valid.node_lt v)
    (node_lt_of_standIn valid.upper_lt inPiece.1)

/-- A lone set with a boundary of fewer than three segments is empty. -/
theorem ValidFour.empty_of_lone (valid : c.ValidFour U) (within : c.Within node X)
    (lone : c.IsLone X) (small : (c.segments U).degree X < 3) (x) : ¬X x := fun mem => by
  have ⟨standIn, same⟩ := lone x mem
  simp [same, valid.degree_standIn (within x mem) standIn] at small

namespace ValidCutTree

variable (valid : c.ValidCutTree U)
include valid

/-! ## Step E -/

/-- A base lies in one piece, whose node is empty and has no other base. -/
theorem base_spec (mem : base ∈ c.bases) : let P := c.segments U; let node := c.node (base.a P)
    (∀ v ∈ [base.y P, base.a P, base.b P, base.z P], c.piece node v) ∧ c.IsEmpty node ∧
      ∀ other ∈ c.bases, c.node (other.a P) = node → other = base := by
  intro P node
  have ⟨ya, ab, bz, _⟩ := valid.base_path base mem
  have inPiece : ∀ v ∈ [base.y P, base.a P, base.b P, base.z P], c.piece node v := by
    have := valid.segment_ends ya
    have := valid.segment_ends ab
    have := valid.segment_ends bz
    grind [piece]
  have count := valid.base_count node (valid.piece_lt (inPiece (base.a P) (by simp)))
  have some : 0 < c.bases.countP (fun base => c.node (base.a P) == node) :=
    List.countP_pos_iff.2 ⟨base, mem, by simp [node]⟩
  refine ⟨inPiece, by grind, fun other hother same => ?_⟩
  false_or_by_contra
  have := List.length_le_countP (some := [other, base]) (items := c.bases)
    (p := fun base => c.node (base.a P) == node) (by simpa) (by simp [*, node])
  grind

/-- A set that is a stand-in with two arcs out of it, and else lone, is only that stand-in. -/
theorem lone_of_rest (within : c.Within node X) (small : (c.segments U).degree X ≤ 3) (mem : X x)
    (standIn : c.n ≤ x) (two : 2 ≤ (c.segments U).leaving X x)
    (rest : (c.segments U).degree (X \ single x) ≤ 3 → c.IsLone (X \ single x)) : c.IsLone X := by
  have := valid.degree_without_standIn within mem standIn two
  have empty := valid.empty_of_lone (within.without x) (rest (by omega)) (by omega)
  have only v (h : X v) : v = x := by simpa [h] using empty v
  exact fun v h => only v h ▸ ⟨only v h ▸ standIn, funext fun w => by grind⟩

/-- A set that three segments cut off is lone, unless it has an excused vertex. -/
theorem lone_of_unexcused (within : c.Within node X) :
    (c.segments U).degree X ≤ 3 → (∀ v, X v → ¬c.IsExcused U v) → c.IsLone X := by
  apply within.induction (motive := fun X =>
    (c.segments U).degree X ≤ 3 → (∀ v, X v → ¬c.IsExcused U v) → c.IsLone X)
  intro X within ih small unexcused w mem
  obtain ⟨x, earliest⟩ := within.exists_earliest mem
  have standIn : c.n ≤ x := Nat.le_of_not_lt fun real =>
    valid.no_real within small (fun v real h exception => unexcused v h (.inl ⟨real, exception⟩))
      x real earliest.1
  have two := (valid.all_standIns x (within x earliest.1).1 standIn).resolve_right
    fun middle => unexcused x earliest.1 (.inr middle)
  exact valid.lone_of_rest within small earliest.1 standIn
    (Nat.le_trans two (valid.nGood_le within small earliest))
    (fun small => ih x earliest.1 small fun v h => unexcused v h.1) w mem

/-- The excused vertices of a piece are one real vertex, or the middle of one base. -/
theorem excused_pair (hu : c.IsExcused U u) (hv : c.IsExcused U v) (same : c.node u = c.node v)
    (differ : u ≠ v) : let P := c.segments U
    ∃ base ∈ c.bases, u = base.a P ∧ v = base.b P ∨ u = base.b P ∧ v = base.a P := by
  have middle {v base} (mem : base ∈ c.bases)
      (h : v = base.a (c.segments U) ∨ v = base.b (c.segments U)) :
      c.node v = c.node (base.a (c.segments U)) := ((valid.base_spec mem).1 v (by grind)).2
  rcases hu with ⟨realU, exceptionU⟩ | ⟨base, mem, inU⟩ <;>
    rcases hv with ⟨realV, exceptionV⟩ | ⟨other, mem', inV⟩
  · exact absurd (valid.one_exception u realU v realV exceptionU exceptionV same) differ
  · exact absurd (same.trans (middle mem' inV)) ((valid.base_spec mem').2.1 u realU)
  · exact absurd (same.symm.trans (middle mem inU)) ((valid.base_spec mem).2.1 v realV)
  · cases (valid.base_spec mem).2.2 other mem' (by rw [← middle mem' inV, ← same, middle mem inU])
    exact ⟨base, mem, by grind⟩

/-- A set with one middle vertex of a base is lone if both its neighbours on the base are
outside. -/
theorem lone_of_middle {e f y z} (within : c.Within node X) (small : (c.segments U).degree X ≤ 3)
    (mem : X x) (standIn : c.n ≤ x) (toY : (c.segments U).Joins e x y)
    (toZ : (c.segments U).Joins f x z) (differ : y ≠ z) (outside : ¬X y ∧ ¬X z)
    (only : ∀ v, X v → c.IsExcused U v → v = x) : c.IsLone X := by
  obtain ⟨p, rfl, _, rfl⟩ := toY.exists_arc
  obtain ⟨q, rfl, _, rfl⟩ := toZ.exists_arc
  refine valid.lone_of_rest within small mem standIn ?_ fun small =>
    valid.lone_of_unexcused (within.without x) small fun v h excused => h.2 (only v h.1 excused)
  exact List.length_le_countP (some := [p, q]) (by grind)
    (by simp [mem_arcsFrom, (joins_iff.1 toY).1, (joins_iff.1 toZ).1, *])

/-- If three segments part the middle of a base, one of the two parts is lone. -/
theorem lone_of_base {Y} (mem : base ∈ c.bases) (withinX : c.Within node X)
    (withinY : c.Within node Y) (parts : ∀ v, c.piece node v → X v ≠ Y v)
    (smallX : (c.segments U).degree X ≤ 3) (smallY : (c.segments U).degree Y ≤ 3)
    (hasA : X (base.a (c.segments U))) (hasB : Y (base.b (c.segments U))) :
    c.IsLone X ∨ c.IsLone Y := by
  have ⟨ya, ab, bz, nodup⟩ := valid.base_path base mem
  have ⟨inPiece, empty, unique⟩ := valid.base_spec mem
  have nodeA := (withinX _ hasA).2
  rw [nodeA] at inPiece empty unique
  simp only [List.forall_mem_cons] at inPiece
  have standIn {v} (h : c.piece node v) : c.n ≤ v := Nat.le_of_not_lt (empty v · h.2)
  have excused v (h : c.piece node v) (excused : c.IsExcused U v) :
      v = base.a (c.segments U) ∨ v = base.b (c.segments U) := by
    obtain ⟨other, mem', middle⟩ := excused.resolve_left fun real => empty v real.1 h.2
    exact unique other mem' (((valid.base_spec mem').1 v (by grind)).2.symm.trans h.2) ▸ middle
  have := parts _ inPiece.2.1
  have := parts _ inPiece.2.2.1
  by_cases hasY : ¬X (base.y (c.segments U))
  · exact .inl (valid.lone_of_middle withinX smallX hasA (standIn inPiece.2.1) ya.symm ab (by grind)
      (by grind) fun v h ex => by have := excused v (withinX v h) ex; grind)
  by_cases hasZ : ¬Y (base.z (c.segments U))
  · exact .inr (valid.lone_of_middle withinY smallY hasB (standIn inPiece.2.2.1) ab.symm bz
      (by grind) (by grind) fun v h ex => by have := excused v (withinY v h) ex; grind)
  have := parts _ inPiece.2.2.2.1
  have := (valid.base_flow base mem).four_le (X := X) (by grind) (by grind)
  omega

/-- Step E. If at most three segments part a piece, one of the two parts is lone. -/
theorem lone_or_lone (within : c.Within node X) (small : (c.segments U).degree X ≤ 3) :
    c.IsLone X ∨ c.IsLone (c.piece node \ X) := by
  have smallRest := (valid.degree_rest within).symm ▸ small
  by_cases first : ∀ v, X v → ¬c.IsExcused U v
  · exact .inl (valid.lone_of_unexcused within small first)
  by_cases second : ∀ v, (c.piece node \ X) v → ¬c.IsExcused U v
  · exact .inr (valid.lone_of_unexcused within_rest smallRest second)
  obtain ⟨u, inX, hu⟩ : ∃ u, X u ∧ c.IsExcused U u := by simpa using first
  obtain ⟨v, inRest, hv⟩ : ∃ v, (c.piece node \ X) v ∧ c.IsExcused U v := by
    simpa [and_assoc] using second
  obtain ⟨base, mem, ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩⟩ :=
    valid.excused_pair hu hv ((within u inX).2.trans inRest.1.2.symm) (by grind)
  · exact valid.lone_of_base mem within within_rest (by grind) small smallRest inX inRest
  · exact (valid.lone_of_base mem within_rest within (by grind) smallRest small inRest inX).symm

/-- Each piece is connected. -/
theorem piece_connected (within : c.Within node X) (closed : (c.segments U).degree X = 0)
    (mem : X u) (inPiece : c.piece node v) : X v := by
  rcases valid.lone_or_lone within (by omega) with lone | lone
  · exact absurd mem (valid.empty_of_lone within lone (by omega) u)
  · simpa [inPiece] using valid.empty_of_lone within_rest lone
      (by simp [valid.degree_rest within, closed]) v

/-! ## Step F -/

/-- Each tree holds just one connected component of the union. -/
theorem same_tree_iff (hu : u < c.n) (hv : v < c.n) :
    (∃ top, c.Below top (c.node u) ∧ c.Below top (c.node v)) ↔ U.Connected 1 u v := by
  constructor
  · rintro ⟨top, belowU, belowV⟩
    refine connected_iff.2 fun Z apart => Nat.pos_of_ne_zero fun zero => apart ?_
    have closed := degree_eq_zero.1 zero
    -- `Z` is projected to all of a piece or to nothing, and alike at both ends of a cut.
    let whole x := ∃ w, c.project U x Z w
    have all {x w} (inPiece : c.piece x w) : whole x = c.project U x Z w := by
      refine propext ⟨fun ⟨_, mem⟩ => valid.piece_connected within_project ?_ mem inPiece, (⟨w, ·⟩)⟩
      rw [← valid.degree_lift within_project, degree_eq_zero]
      intro e
      rw [valid.crosses_project fun s standIn => not_divides valid.solid
        (by simp [valid.three_cut (piece_standIn.1 standIn).1]) closed (by simp)]
      grind [Crosses, closed e, valid.closed_lift x e]
    have atStandIn {s} (inRange : s < 2 * c.nCuts) :
        whole (c.nodeOfStandIn s) = U.Closed (c.side s \ Z) := by
      have inPiece := piece_standIn.2 ⟨inRange, rfl⟩
      simp [all inPiece, project, inPiece, Nat.not_lt.2 (Nat.le_add_right ..)]
    have atReal {w} (real : w < c.n) : whole (c.node w) = Z w := by
      have inPiece : c.piece (c.node w) w := by grind [piece, nVertices]
      simp [all inPiece, project, inPiece, real]
    have respects : valid.cutTree.Respects whole := valid.respects_iff.2 fun s inRange => by
      rw [atStandIn inRange, atStandIn (by grind [twin])]
      refine propext (forall_congr' fun e => ?_)
      have := closed e
      clear all atStandIn atReal
      grind [Crosses, side, far_twin]
    rw [valid.below_eq] at belowU belowV
    rw [← atReal hu, ← atReal hv, ← belowU.eq respects, ← belowV.eq respects]
  · intro connected
    have below := valid.below_eq ▸ Forest.below_root (F := valid.cutTree) (c.node u)
    have closed := valid.closed_subtree (Forest.isRoot_root (c.node u))
    exact ⟨_, below, cast (connected.same_side_of_closed closed) below⟩

/-- For any 3-cut, there is a node whose subtree it divides, and none of whose far sides. -/
theorem exists_node (three : U.degree S = 3) :
    ∃ node, U.Divides S (c.subtree node) ∧
      ∀ s, c.piece node (c.n + s) → ¬U.Divides S (c.side s) := by
  -- The cut divides the tree that it lies in. Take the last node whose subtree it divides.
  obtain ⟨e, crosses⟩ : ∃ e, U.Crosses S e := exists_crosses (by omega)
  have below := valid.below_eq ▸ Forest.below_root (F := valid.cutTree) (c.node (U.ends e).1)
  have closed := valid.closed_subtree (Forest.isRoot_root (c.node (U.ends e).1)) e
  generalize valid.cutTree.root (c.node (U.ends e).1) = root at below closed
  have inRange := Nat.lt_of_le_of_lt (valid.le_of_below below)
    (valid.node_lt _ (valid.ends (joins_ends (lt_of_crosses crosses))).1)
  have divides : U.Divides S (c.subtree root) :=
    ⟨fun h => h e (by grind [Crosses, subtree]), fun h => h e (by grind [Crosses, subtree])⟩
  obtain ⟨node, mem, last⟩ := List.exists_least (fun x : Nat => -(x : Int)) (x := root)
    (items := (List.range c.nNodes).filter fun x => U.Divides S (c.subtree x)) (by simp [*])
  have divides : U.Divides S (c.subtree node) := by simpa using (List.mem_filter.1 mem).2
  refine ⟨node, divides, fun s standIn dividesSide => ?_⟩
  obtain ⟨inRange, rfl⟩ := piece_standIn.1 standIn
  by_cases even : s % 2 = 0
  · have same : c.side s = ~~~c.subtree (c.lower (s / 2)) := by ext; simp [side, Far, subtree, even]
    rw [nodeOfStandIn, if_pos even] at divides
    exact not_crossing valid.solid three (valid.degree_lower (by omega)) divides
      (same ▸ dividesSide)
  · rw [show s = 2 * (s / 2) + 1 by omega, side_upper] at dividesSide
    have := last (c.lower (s / 2)) (List.mem_filter.2 ⟨by grind [lower, nNodes], by simpa⟩)
    have := valid.upper_lt (s / 2) (by omega)
    grind [nodeOfStandIn]

/-- The tree has every 3-cut. -/
theorem exists_cut (three : U.degree S = 3) :
    ∃ t < c.nCuts, ∀ e, U.Crosses S e ↔ U.Crosses (c.subtree (c.lower t)) e := by
  obtain ⟨node, divides, undivided⟩ := valid.exists_node three
  let X := c.project U node S
  have near e : U.Crosses (c.lift X) e ↔ U.Crosses (S ∩ c.lift (c.piece node)) e :=
    valid.crosses_project undivided
  -- The lifted projection has a boundary within the cut, and not an empty one.
  have subset e (crosses : U.Crosses (c.lift X) e) : U.Crosses S e := by
    have := (near e).1 crosses
    grind [valid.closed_lift node e, Crosses]
  have reached v (real : v < c.n) (below : c.subtree node v) : c.lift (c.piece node) v := by
    rcases valid.exists_far below with same | ⟨s, inRange, atNode, far⟩
    · exact .inl ⟨by grind [nVertices], same.symm⟩
    · exact .inr ⟨s, piece_standIn.2 ⟨inRange, atNode⟩, far⟩
  have isOpen : ¬U.Closed (c.lift X) := fun closed =>
    not_divides valid.solid (valid.degree_subtree node) (fun e => mt (near e).2 (closed e))
      (fun _ v _ joins below => (and_iff_left (reached v (valid.ends joins).1 below)).symm) divides
  have same := same_boundary subset (three ▸ valid.solid.three_le isOpen)
  have degree : (c.segments U).degree X = 3 := by
    rw [← valid.degree_lift within_project, degree_congr same, three]
  -- One of its sides in the piece is a single stand-in.
  obtain ⟨Y, within, lone, boundary⟩ :
      ∃ Y, c.Within node Y ∧ c.IsLone Y ∧ ∀ e, U.Crosses (c.lift Y) e ↔ U.Crosses S e :=
    (valid.lone_or_lone within_project (Nat.le_of_eq degree)).elim (⟨_, within_project, ·, same⟩)
      (⟨_, within_rest, ·, fun e => (valid.crosses_lift_rest within_project).trans (same e)⟩)
  obtain ⟨e, crosses⟩ : ∃ e, (c.segments U).Crosses Y e :=
    exists_crosses (by simp [← valid.degree_lift within, degree_congr boundary, three])
  obtain ⟨y, _, _, mem, _⟩ := crosses_iff.1 crosses
  obtain ⟨standIn, rfl⟩ := lone y mem
  obtain ⟨s, rfl⟩ := Nat.exists_eq_add_of_le standIn
  have := (piece_standIn.1 (within _ mem)).1
  exact ⟨s / 2, by omega, fun e => by rw [← boundary, valid.crosses_lift_single, crosses_side]⟩

/-- No node has two stand-ins with the same boundary, since it would have no other vertex. -/
theorem standIn_unique {s'} (first : c.piece node (c.n + s)) (second : c.piece node (c.n + s'))
    (subset : ∀ e, U.Crosses (c.side s') e → U.Crosses (c.side s) e) : s = s' := by
  have ⟨hs, atNode⟩ := piece_standIn.1 first
  have ⟨hs', atNode'⟩ := piece_standIn.1 second
  false_or_by_contra
  let X := single (c.n + s) ∪ single (c.n + s')
  have within : c.Within node X := by grind [Within]
  have same := same_boundary subset (by simp [valid.three_cut, hs, hs'])
  have closed : U.Closed (c.lift X) := fun e crosses => by
    have lifted v (real : v < c.n) : c.lift X v ↔ c.side s v ≠ c.side s' v := by
      have := @valid.far_disjoint _ _ s s' (c.node v) hs hs' (atNode.trans atNode'.symm)
      simp only [X, lift, union_apply, single_apply, Nat.add_left_cancel_iff, exists_eq_or_imp,
        exists_eq_left, side]
      grind
    have joins := joins_ends (lt_of_crosses crosses)
    have := same e
    rw [Crosses, lifted _ (valid.ends joins).1, lifted _ (valid.ends joins.symm).1] at crosses
    grind [Crosses]
  have all v (inPiece : c.piece node v) : X v :=
    valid.piece_connected within (valid.degree_lift within ▸ degree_eq_zero.2 closed)
      (.inl rfl) inPiece
  -- So the node is empty, and yet too small for a base.
  have empty : c.IsEmpty node := fun v real h => by have := all v ⟨by grind [nVertices], h⟩; grind
  have one := valid.base_count node (valid.piece_lt first)
  rw [if_pos empty] at one
  obtain ⟨base, mem, atNode⟩ := List.countP_pos_iff.1 (one ▸ Nat.one_pos)
  have ⟨_, _, _, different⟩ := valid.base_path base mem
  have := different.length_le_of_subset (l₂ := [c.n + s, c.n + s']) fun v h => by
    simpa [X] using all v (beq_iff_eq.1 atNode ▸ (valid.base_spec mem).1 v h)
  simp at this

/-- The tree has no cut twice. -/
theorem cut_unique (ht : t < c.nCuts) (ht' : t' < c.nCuts)
    (same : ∀ e, U.Crosses (c.subtree (c.lower t)) e ↔ U.Crosses (c.subtree (c.lower t')) e) :
    t = t' := by
  suffices ∀ {t t'}, t < t' → t' < c.nCuts →
      ¬∀ e, U.Crosses (c.subtree (c.lower t)) e ↔ U.Crosses (c.subtree (c.lower t')) e by
    false_or_by_contra
    exact (Nat.lt_or_gt_of_ne ‹_›).elim (this · ht' same) (this · ht (same · |>.symm))
  clear same ht ht'
  intro t t' less ht' same
  -- Look from the upper node of `t'`. The edges run from below `t'` to the far side of `t`.
  have half : (2 * t' + 1) / 2 = t' := by omega
  have standIn : c.piece (c.upper t') (c.n + (2 * t' + 1)) :=
    piece_standIn.2 ⟨by omega, by simp [nodeOfStandIn, half]⟩
  obtain ⟨beyond, rfl, near⟩ : ∃ s, s / 2 = t ∧ ¬c.Far s (c.upper t') :=
    (em (c.Far (2 * t) (c.upper t'))).elim
      (fun far => ⟨twin (2 * t), by grind [twin], by simpa [far_twin]⟩)
      (⟨2 * t, by omega, ·⟩)
  have apart v : c.side beyond v → ¬c.subtree (c.lower t') v := fun far below => by
    have step := valid.below_lower (top := c.lower (beyond / 2)) ht'
    have := @valid.nested _ _ (c.lower (beyond / 2)) (c.node v) (c.lower t')
    have := @valid.below_trans _ _ (c.lower (beyond / 2)) (c.lower t') (c.node v)
    have := @valid.le_of_below _ _ (c.lower t') (c.lower (beyond / 2))
    simp only [side, subtree, Far, lower] at *
    grind
  have edge e (crosses : U.Crosses (c.subtree (c.lower t')) e) :
      ∃ u v, U.Joins e u v ∧ c.subtree (c.lower t') u ∧ c.side beyond v := by
    obtain ⟨u, v, joins, _⟩ := crosses_iff.1 crosses
    have := (joins.crosses _).1 (crosses_side.2 ((same e).2 crosses))
    exact ⟨u, v, joins, by grind⟩
  -- That far side lies behind one other stand-in of the node.
  obtain ⟨e, crosses⟩ := valid.exists_edge ht'
  obtain ⟨u, v, joins, below, far⟩ := edge e crosses
  have reached : c.lift (c.piece (c.upper t')) v :=
    cast (not_not.1 (mt (joins.crosses _).2 (valid.closed_lift (c.upper t') e)))
      (.inr ⟨_, standIn, side_upper t' ▸ below⟩)
  obtain ⟨s, other, behind⟩ := reached.resolve_left fun inPiece => near (inPiece.2 ▸ far)
  have ⟨hs, atNode⟩ := piece_standIn.1 other
  have differ : s ≠ 2 * t' + 1 := by rintro rfl; exact apart v far (side_upper t' ▸ behind)
  refine differ (valid.standIn_unique other standIn fun e crosses => ?_)
  obtain ⟨u, w, joins, below, far'⟩ := edge e (side_upper t' ▸ crosses)
  refine crosses_iff.2 ⟨w, u, joins.symm, valid.far_together hs (atNode ▸ near) far far' behind,
    fun behind => differ ?_⟩
  exact valid.far_disjoint hs (by omega) (atNode.trans (piece_standIn.1 standIn).2.symm) behind
    (show c.side _ u from side_upper t' ▸ below)

end ValidCutTree

end Certificate
