/-!
# Counting in lists

General facts that Lean's standard library lacks. None is about graphs.
-/

variable {α β : Type}

namespace List

/-- Two sums of counts compare as they do for each single item. -/
theorem sum_countP_le (items : List α) (left right : List (α → Bool))
    (each : ∀ x ∈ items, left.countP (· x) ≤ right.countP (· x)) :
    (left.map items.countP).sum ≤ (right.map items.countP).sum := by
  have split (x : α) (rest : List α) (tests : List (α → Bool)) :
      (tests.map (x :: rest).countP).sum = (tests.map rest.countP).sum + tests.countP (· x) := by
    induction tests <;> grind
  induction items with
  | nil => clear each; induction left <;> grind
  | cons x rest ih =>
    rw [split, split]
    exact Nat.add_le_add (ih fun y h => each y (by simp [h])) (each x (by simp))

/-- The pigeonhole principle: a map onto as many different values is one-to-one. -/
theorem eq_of_onto {items values : List Nat} (f : Nat → Nat) (nodup : values.Nodup)
    (enough : items.length ≤ values.length) (onto : ∀ b ∈ values, ∃ a ∈ items, f a = b) {x y}
    (hx : x ∈ items) (hy : y ∈ items) (same : f x = f y) : x = y := by
  false_or_by_contra
  have subset : values ⊆ (items.erase y).map f := fun b hb => by
    obtain ⟨a, _, _⟩ := onto b hb
    exact mem_map.2 ⟨if a = y then x else a, by grind⟩
  have := nodup.length_le_of_subset subset
  have := length_pos_of_mem hy
  grind

/-- Items whose images have no repeats are equal if their images are. -/
theorem eq_of_nodup_map {items : List α} {f : α → β} (nodup : (items.map f).Nodup) {x y}
    (hx : x ∈ items) (hy : y ∈ items) (same : f x = f y) : x = y := by
  induction items <;> grind

/-- A one-to-one map makes no repeats. -/
theorem nodup_map {items : List α} {f : α → β} (nodup : items.Nodup)
    (oneToOne : ∀ x ∈ items, ∀ y ∈ items, f x = f y → x = y) : (items.map f).Nodup := by
  induction items <;> grind

/-- Items whose images have no repeats have none themselves. -/
theorem nodup_of_map {items : List α} {f : α → β} (nodup : (items.map f).Nodup) : items.Nodup :=
  (pairwise_map.1 nodup).imp (by grind)

/-- If a list of lists has no repeats, an item is in only one of them. -/
theorem eq_of_nodup_flatten {lists : List (List α)} (nodup : lists.flatten.Nodup) {l l' x}
    (hl : l ∈ lists) (hl' : l' ∈ lists) (mem : x ∈ l) (mem' : x ∈ l') : l = l' := by
  induction lists with
  | nil => simp at hl
  | cons first rest ih =>
    simp only [flatten_cons, nodup_append, mem_flatten] at nodup
    grind

/-- A list without repeats is, in some order, any list that holds it and is no longer. -/
theorem perm_of_subset {items others : List Nat} (nodup : items.Nodup) (subset : items ⊆ others)
    (noLonger : others.length ≤ items.length) : items.Perm others := by
  induction items generalizing others with
  | nil => simp_all
  | cons x items ih =>
    have mem : x ∈ others := subset (by simp)
    exact ((ih (others := others.erase x) (by grind) (by grind) (by grind)).cons x).trans
      (perm_cons_erase mem).symm

/-- Fewer items pass a test that is stricter for one of them. -/
theorem countP_lt {items : List α} {p q : α → Bool} (stricter : ∀ x ∈ items, p x → q x) {x}
    (mem : x ∈ items) (fails : ¬p x) (passes : q x) : items.countP p < items.countP q := by
  induction items with
  | nil => simp at mem
  | cons y items ih =>
    have := @countP_mono_left _ p q items (by grind)
    grind

/-- Different items that pass a test are at most as many as its count. -/
theorem length_le_countP {some items : List α} {p : α → Bool} (nodup : some.Nodup)
    (pass : ∀ x ∈ some, x ∈ items ∧ p x) : some.length ≤ items.countP p := by
  classical
  rw [countP_eq_length_filter]
  exact nodup.length_le_of_subset fun x h => mem_filter.2 (pass x h)

/-- Count below `2 * n` by counting the even and the odd numbers apart. -/
theorem countP_range_double (p : Nat → Bool) (n) : (range (2 * n)).countP p =
    (range n).countP (fun i => p (2 * i)) + (range n).countP (fun i => p (2 * i + 1)) := by
  induction n with
  | zero => simp
  | succ n ih => simp only [Nat.mul_succ, range_succ, countP_append, ih]; grind

/-- The number of odd terms in a sum has its parity, and equals it only if no term exceeds 1. -/
theorem countP_odd (f : α → Nat) (items : List α) :
    let odd := items.countP (f · % 2 = 1)
    odd ≤ (items.map f).sum ∧ odd % 2 = (items.map f).sum % 2 ∧
      (odd = (items.map f).sum → ∀ x ∈ items, f x ≤ 1) := by
  induction items <;> grind

/-- Some item of a list has the least key. -/
theorem exists_least (key : α → Int) {items : List α} {x} (mem : x ∈ items) :
    ∃ least ∈ items, ∀ y ∈ items, key least ≤ key y := by
  induction items generalizing x with
  | nil => simp at mem
  | cons first rest ih =>
    cases rest with
    | nil => simp
    | cons second _ =>
      obtain ⟨least, _⟩ := @ih second (by simp)
      exact ⟨if key first ≤ key least then first else least, by grind⟩

end List

/-- An array is the list of its entries by index. -/
theorem Array.toList_eq_map_getD (array : Array α) (default : α) :
    array.toList = (List.range array.size).map (array.getD · default) := by
  apply List.ext_getElem <;> simp +contextual

/-- An array holds exactly its entries by index. -/
theorem Array.mem_iff_getD {array : Array α} {x : α} (default : α) :
    x ∈ array ↔ ∃ i < array.size, array.getD i default = x := by
  rw [← Array.mem_toList_iff, array.toList_eq_map_getD default]
  simp only [List.mem_map, List.mem_range]
