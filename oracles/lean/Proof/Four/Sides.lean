import Proof.Four.Conditions

/-!
# The sides of the cut tree

A stand-in takes the place of the nodes on the *far* side of its cut. This file is about the tree
alone, and needs only condition 14.
-/

open Classical

/-- The twin of a stand-in is the other one of its cut. -/
theorem twin_spec (s) : twin s / 2 = s / 2 ∧ twin s % 2 ≠ s % 2 ∧ twin (twin s) = s := by
  grind [twin]

namespace Certificate

variable {c : Certificate} {U : Graph} {s s' t top x y : Nat}

/-- The node `x` is on the far side of the stand-in `s`. -/
def Far (c : Certificate) (s x : Nat) : Prop := c.Below (c.lower (s / 2)) x ↔ s % 2 = 1

/-- The vertices that the stand-in `s` takes the place of. -/
def side (c : Certificate) (s : Nat) : VertexSet := fun v => c.Far s (c.node v)

/-- The vertices in the node `top` and below it. -/
def subtree (c : Certificate) (top : Nat) : VertexSet := fun v => c.Below top (c.node v)

/-- The node of a stand-in, as a vertex. -/
@[simp, grind =] theorem node_standIn (s) : c.node (c.n + s) = c.nodeOfStandIn s := by
  grind [node]

/-- The two stand-ins of a cut have opposite far sides. -/
theorem far_twin : c.Far (twin s) x ↔ ¬c.Far s x := by
  grind [Far, twin_spec s]

/-- The far side of a cut's upper stand-in is the subtree below the cut. -/
theorem side_upper (t) : c.side (2 * t + 1) = c.subtree (c.lower t) := by
  funext v
  simp [side, Far, subtree, show (2 * t + 1) / 2 = t by omega]

/-- Either far side of a cut has the boundary of the subtree below it. -/
theorem crosses_side {e} : U.Crosses (c.side s) e ↔ U.Crosses (c.subtree (c.lower (s / 2))) e := by
  grind [Graph.Crosses, side, subtree, Far]

namespace ValidFour

variable (valid : c.ValidFour U)
include valid

/-- The cut tree, as a forest on the nodes. -/
abbrev cutTree : Forest where
  arcs := List.range c.nCuts
  tail := c.upper
  head := c.lower
  level x := x
  climbs t mem := Int.ofNat_lt.2 (valid.upper_lt t (List.mem_range.1 mem))
  heads_differ := List.nodup_map List.nodup_range (by simp [lower])

/-- `Below` is that of this forest. -/
theorem below_eq : c.Below = valid.cutTree.Below := by
  ext top x
  constructor <;> intro below <;> induction below with
  | refl => exact .refl
  | step inRange _ ih => exact .step (by simpa using inRange) ih

/-- What lies below a node has no smaller a number. -/
theorem le_of_below (below : c.Below top x) : top ≤ x := by
  have := (valid.below_eq ▸ below).level
  grind

/-- The lower node of a cut lies below whatever its upper node does, and below itself. -/
theorem below_lower (inRange : t < c.nCuts) :
    c.Below top (c.lower t) ↔ top = c.lower t ∨ c.Below top (c.upper t) :=
  valid.below_eq ▸ Forest.below_head (F := valid.cutTree) (List.mem_range.2 inRange)

/-- Lying below is transitive. -/
theorem below_trans : c.Below top x → c.Below x y → c.Below top y :=
  valid.below_eq ▸ Forest.Below.trans

/-- Of two subtrees that share a node, one holds the other. -/
theorem nested {top'} : c.Below top x → c.Below top' x → c.Below top top' ∨ c.Below top' top :=
  valid.below_eq ▸ Forest.Below.nested

/-- A stand-in is not on its own far side. -/
theorem not_far_self (inRange : s < 2 * c.nCuts) : ¬c.Far s (c.nodeOfStandIn s) := by
  have := valid.upper_lt (s / 2) (by omega)
  have := @valid.le_of_below _ _ (c.lower (s / 2)) (c.upper (s / 2))
  grind [Far, nodeOfStandIn, Below.refl]

/-- Its twin is. -/
theorem far_of_twin (inRange : s < 2 * c.nCuts) : c.Far s (c.nodeOfStandIn (twin s)) := by
  have := valid.not_far_self (s := twin s) (by grind [twin])
  grind [far_twin]

/-- Passing another cut does not change the side. -/
theorem far_other (inRange : s' < 2 * c.nCuts) (other : s / 2 ≠ s' / 2) :
    c.Far s (c.nodeOfStandIn (twin s')) ↔ c.Far s (c.nodeOfStandIn s') := by
  have := valid.below_lower (t := s' / 2) (top := c.lower (s / 2)) (by omega)
  grind [Far, nodeOfStandIn, twin_spec s', lower]

/-- A far side that does not hold a node lies wholly on one side of each cut at that node. -/
theorem far_together (inRange : s < 2 * c.nCuts) (near : ¬c.Far s' (c.nodeOfStandIn s))
    (hx : c.Far s' x) (hy : c.Far s' y) : c.Far s x → c.Far s y := by
  have := valid.below_lower (t := s / 2) (top := c.lower (s' / 2)) (by omega)
  -- The subtrees below the two cuts are disjoint, or one holds the other.
  have laminar z : let top := c.lower (s / 2); let top' := c.lower (s' / 2)
      (c.Below top z → c.Below top' z → c.Below top top' ∨ c.Below top' top) ∧
      (c.Below top top' → c.Below top' z → c.Below top z) ∧
      (c.Below top' top → c.Below top z → c.Below top' z) :=
    ⟨valid.nested, valid.below_trans, valid.below_trans⟩
  have := laminar x
  have := laminar y
  clear laminar
  unfold Far nodeOfStandIn at *
  grind (splits := 40)

/-- The stand-ins of one node have no far node in common. -/
theorem far_disjoint (hs : s < 2 * c.nCuts) (hs' : s' < 2 * c.nCuts)
    (sameNode : c.nodeOfStandIn s = c.nodeOfStandIn s') (far : c.Far s x) (far' : c.Far s' x) :
    s = s' := by
  have near := valid.not_far_self hs'
  have twinFar := valid.far_together hs (sameNode ▸ near) far' (valid.far_of_twin hs') far
  have := valid.not_far_self hs
  by_cases sameCut : s / 2 = s' / 2
  · grind [Far]
  · grind [valid.far_other hs' sameCut]

/-- What lies below a node is that node, or is on the far side of one of its stand-ins. -/
theorem exists_far (below : c.Below top x) :
    top = x ∨ ∃ s < 2 * c.nCuts, c.nodeOfStandIn s = top ∧ c.Far s x := by
  rw [valid.below_eq] at below
  refine below.first_step.imp_right ?_
  rintro ⟨t, mem, upper, below⟩
  have half : (2 * t + 1) / 2 = t := by omega
  exact ⟨2 * t + 1, by grind, by simpa [nodeOfStandIn, half] using upper,
    by simpa [Far, half, valid.below_eq] using below⟩

/-- A function that respects the cut tree has the same value at both stand-ins of a cut. -/
theorem respects_iff {f : Nat → Prop} : valid.cutTree.Respects f ↔
    ∀ s < 2 * c.nCuts, f (c.nodeOfStandIn (twin s)) = f (c.nodeOfStandIn s) := by
  simp only [Forest.Respects, List.mem_range]
  constructor
  · intro respects s _
    have := respects (s / 2) (by omega)
    grind [nodeOfStandIn, twin_spec s]
  · exact fun same t _ => by grind [same (2 * t), nodeOfStandIn, twin_spec (2 * t)]

end ValidFour

end Certificate
