import Proof.Lists

/-!
# Forests

Arcs that all climb to a higher level, and lead to different points, are a forest. A certificate
has three: the tree arcs of the cactus, the field `forest`, and the cut tree.
-/

open Classical

/-- Arcs that climb, no two of them to the same point. -/
structure Forest where
  arcs : List Nat
  tail : Nat → Nat
  head : Nat → Nat
  level : Nat → Int
  climbs : ∀ a ∈ arcs, level (tail a) < level (head a)
  heads_differ : (arcs.map head).Nodup

namespace Forest

/-- `F.Below top x`: arcs lead from `top` to `x`, or they are the same point. -/
inductive Below (F : Forest) (top : Nat) : Nat → Prop
  | refl : F.Below top top
  | step {a} : a ∈ F.arcs → F.Below top (F.tail a) → F.Below top (F.head a)

/-- No arc leads to `x`. -/
def IsRoot (F : Forest) (x : Nat) : Prop := ∀ a ∈ F.arcs, F.head a ≠ x

/-- `f` has the same value at both ends of each arc, and so on each whole tree. -/
def Respects (F : Forest) {α : Type} (f : Nat → α) : Prop :=
  ∀ a ∈ F.arcs, f (F.tail a) = f (F.head a)

variable {F : Forest} {α : Type} {a b top x y : Nat}

/-- An arc is known by its head. -/
theorem eq_of_head (ha : a ∈ F.arcs) (hb : b ∈ F.arcs) (same : F.head a = F.head b) : a = b :=
  List.eq_of_nodup_map F.heads_differ ha hb same

/-- What lies below a point has a higher level. -/
theorem Below.level (below : F.Below top x) : top = x ∨ F.level top < F.level x := by
  induction below with
  | refl => exact .inl rfl
  | step mem _ ih => grind [F.climbs _ mem]

/-- Two points cannot lie below each other. -/
theorem Below.antisymm (below : F.Below x y) (above : F.Below y x) : x = y := by
  grind [below.level, above.level]

/-- Lying below is transitive. -/
theorem Below.trans (upper : F.Below top x) (lower : F.Below x y) : F.Below top y := by
  induction lower with
  | refl => exact upper
  | step mem _ ih => exact .step mem ih

/-- The last step on the way down to `x`. -/
theorem Below.last_step (below : F.Below top x) :
    top = x ∨ ∃ a ∈ F.arcs, F.head a = x ∧ F.Below top (F.tail a) := by
  cases below <;> grind

/-- The first step on the way down from `top`. -/
theorem Below.first_step (below : F.Below top x) :
    top = x ∨ ∃ a ∈ F.arcs, F.tail a = top ∧ F.Below (F.head a) x := by
  induction below with
  | refl => exact .inl rfl
  | @step b mem _ ih =>
    rcases ih with same | ⟨a, ha, start, below⟩
    · exact .inr ⟨b, mem, same.symm, .refl⟩
    · exact .inr ⟨a, ha, start, below.step mem⟩

/-- The head of an arc lies below whatever its tail does, and below itself. -/
theorem below_head (mem : a ∈ F.arcs) :
    F.Below top (F.head a) ↔ top = F.head a ∨ F.Below top (F.tail a) := by
  constructor
  · exact fun below => below.last_step.imp_right fun ⟨b, hb, same, below⟩ =>
      eq_of_head hb mem same ▸ below
  · rintro (rfl | below)
    · exact .refl
    · exact below.step mem

/-- The tail of an arc does not lie below its head. -/
theorem not_below_tail (mem : a ∈ F.arcs) : ¬F.Below (F.head a) (F.tail a) := fun below => by
  grind [below.level, F.climbs a mem]

/-- The only arc that enters or leaves a subtree is the one into its top. -/
theorem below_ne (mem : a ∈ F.arcs) :
    F.Below top (F.tail a) ≠ F.Below top (F.head a) ↔ F.head a = top := by
  grind [below_head (top := top) mem, not_below_tail mem]

/-- Of two subtrees that share a point, one holds the other. -/
theorem Below.nested {top'} (below : F.Below top x) (below' : F.Below top' x) :
    F.Below top top' ∨ F.Below top' top := by
  induction below with
  | refl => exact .inr below'
  | step mem below ih =>
    rcases (below_head mem).1 below' with rfl | below'
    · exact .inl (below.step mem)
    · exact ih below'

/-- A function that respects the forest is constant on each subtree. -/
theorem Below.eq {f : Nat → α} (below : F.Below top x) (respects : F.Respects f) : f top = f x := by
  induction below with
  | refl => rfl
  | step mem _ ih => exact ih.trans (respects _ mem)

/-- Every point lies below a root. -/
theorem exists_root (F : Forest) (x) : ∃ root, F.IsRoot root ∧ F.Below root x := by
  obtain ⟨root, mem, least⟩ := List.exists_least F.level
    (items := (x :: F.arcs.map F.tail).filter (F.Below · x)) (x := x) (by simp [Below.refl])
  have below : F.Below root x := by grind
  refine ⟨root, fun a ha same => ?_, below⟩
  have higher : F.Below (F.tail a) x := .trans (same ▸ Below.refl.step ha) below
  have := least (F.tail a) (by grind)
  grind [F.climbs a ha]

/-- The root of a point's tree. -/
noncomputable def root (F : Forest) (x : Nat) : Nat := choose (F.exists_root x)

/-- `root` is a root. -/
theorem isRoot_root (x) : F.IsRoot (F.root x) := (choose_spec (F.exists_root x)).1

/-- A point lies below its root. -/
theorem below_root (x) : F.Below (F.root x) x := (choose_spec (F.exists_root x)).2

/-- A point lies below only one root. -/
theorem IsRoot.root_eq (isRoot : F.IsRoot top) (below : F.Below top x) : F.root x = top := by
  have := isRoot_root (F := F) x
  rcases below.nested (below_root x) with h | h <;> grind [h.last_step, IsRoot]

/-- A function that respects the forest is constant on each tree. -/
theorem Respects.eq {f : Nat → α} (respects : F.Respects f) (same : F.root x = F.root y) :
    f x = f y := by
  rw [← (below_root x).eq respects, same, (below_root y).eq respects]

/-- The roots among the points below `size`. -/
noncomputable def roots (F : Forest) (size : Nat) : List Nat :=
  (List.range size).filter (F.IsRoot ·)

/-- A forest has as many trees as it has points less arcs. -/
theorem length_roots {size} (inRange : ∀ a ∈ F.arcs, F.head a < size) :
    (F.roots size).length + F.arcs.length = size := by
  have heads := ((List.perm_ext_iff_of_nodup F.heads_differ
    ((List.nodup_range (n := size)).filter (· ∈ F.arcs.map F.head))).2 (by grind)).length_eq
  have all := List.length_eq_countP_add_countP (F.IsRoot ·) (l := List.range size)
  simp only [List.length_map, List.length_range, ← List.countP_eq_length_filter, roots] at *
  rw [heads]
  refine (congrArg _ (List.countP_congr ?_)).trans all.symm
  simp only [List.mem_map, decide_eq_true_eq]
  grind [IsRoot]

/-- If a function that respects the forest takes as many values as there are trees, then points
with the same value are in the same tree. -/
theorem same_tree {size} {f : Nat → Nat} {values : List Nat} (respects : F.Respects f)
    (inRange : ∀ a ∈ F.arcs, F.tail a < size ∧ F.head a < size) (nodup : values.Nodup)
    (taken : ∀ value ∈ values, ∃ x < size, f x = value)
    (count : values.length + F.arcs.length = size) (hx : x < size) (hy : y < size)
    (same : f x = f y) : F.root x = F.root y := by
  have mem {x} (h : x < size) : F.root x ∈ F.roots size := by
    have := (below_root (F := F) x).eq (f := (· < size)) (by grind [Respects])
    simp [roots, isRoot_root, this, h]
  have value x : f (F.root x) = f x := (below_root x).eq respects
  have := length_roots fun a mem => (inRange a mem).2
  refine List.eq_of_onto f nodup (by omega) (fun _ h => ?_) (mem hx) (mem hy)
    (by simp [value, same])
  obtain ⟨z, hz, rfl⟩ := taken _ h
  exact ⟨_, mem hz, value z⟩

end Forest
