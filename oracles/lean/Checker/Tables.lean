/-!
# Tables

The checker's only means of running fast: tables that are filled in one pass, and one sort. Each
comes with a lemma that says what it holds, so that the proofs never see how it was filled.
-/

variable {α β : Type}

/-- For each key below `size`, fold the items that have this key, in their order. -/
@[specialize] def foldByKey (size : Nat) (key : α → Nat) (step : β → α → β) (start : β)
    (items : List α) : Array β :=
  items.foldl (fun table item => table.modify (key item) (step · item)) (.replicate size start)

/-- What `foldByKey` holds. -/
theorem getElem?_foldByKey (size) (key : α → Nat) (step : β → α → β) (start items i) :
    (foldByKey size key step start items)[i]? =
      if i < size then some ((items.filter (key · == i)).foldl step start) else none := by
  have general (table : Array β) :
      (items.foldl (fun table item => table.modify (key item) (step · item)) table)[i]? =
        table[i]?.map ((items.filter (key · == i)).foldl step) := by
    induction items generalizing table with
    | nil => simp
    | cons item items ih =>
      rw [List.foldl_cons, ih, Array.getElem?_modify]
      by_cases same : key item = i <;> simp [same, Function.comp_def]
  grind [foldByKey]

/-- How often each number below `size` occurs in `keys`. -/
def tally (size : Nat) (keys : List Nat) : Array Nat :=
  foldByKey size id (fun count _ => count + 1) 0 keys

/-- What `tally` holds. -/
theorem getD_tally (size keys i) :
    (tally size keys).getD i 0 = if i < size then keys.count i else 0 := by
  by_cases inRange : i < size <;>
    simp [tally, getElem?_foldByKey, inRange, List.count_eq_length_filter]

/-- The entry of a tally is positive for the keys that occur. -/
theorem tally_pos {size keys i} : 0 < (tally size keys).getD i 0 ↔ i < size ∧ i ∈ keys := by
  rw [getD_tally]
  split <;> simp [*]

/-- For each key below `size`, the items that have this key, in their order. -/
@[specialize] def groupByKey (size : Nat) (key : α → Nat) (items : List α) : Array (List α) :=
  foldByKey size key (fun group item => item :: group) [] items.reverse

/-- What `groupByKey` holds. -/
theorem getD_groupByKey {size i} (key : α → Nat) (items) (inRange : i < size) :
    (groupByKey size key items).getD i [] = items.filter (key · == i) := by
  simp [groupByKey, getElem?_foldByKey, inRange]

/-- Whether `test` holds for every number below `n`. -/
@[specialize] def allBelow (n : Nat) (test : Nat → Bool) : Bool := n.all fun i _ => test i

/-- What `allBelow` decides. -/
@[simp] theorem allBelow_iff {n test} : allBelow n test ↔ ∀ i < n, test i := by
  unfold allBelow
  induction n with
  | zero => simp
  | succ n ih => rw [Nat.all_succ]; grind

/-- Whether the keys are all below `size`, and all different. -/
def distinctBelow (size : Nat) (keys : List Nat) : Bool :=
  let counts := tally size keys
  keys.all (counts.getD · 0 == 1)

/-- What `distinctBelow` decides. -/
theorem distinctBelow_iff {size keys} :
    distinctBelow size keys ↔ keys.Nodup ∧ ∀ key ∈ keys, key < size := by
  simp only [distinctBelow, List.all_eq_true, getD_tally, List.nodup_iff_count]
  have := @List.count_pos_iff Nat _ _ (l := keys)
  grind

/-- Whether the numbers are all different. It sorts them, so they may be of any size. -/
def distinct (numbers : List Nat) : Bool :=
  let sorted := numbers.mergeSort
  (sorted.zip sorted.tail).all fun (a, b) => a < b

/-- Numbers that pass `distinct` are all different. -/
theorem nodup_of_distinct {numbers} (passes : distinct numbers) : numbers.Nodup := by
  have rising (l : List Nat) (steps : (l.zip l.tail).all fun (a, b) => a < b) :
      l.Pairwise (· < ·) := by
    induction l with
    | nil => simp
    | cons a l ih =>
      cases l with
      | nil => simp
      | cons b l =>
        simp only [List.tail_cons, List.zip_cons_cons, List.all_cons, Bool.and_eq_true] at steps
        have := ih steps.2
        simp only [List.pairwise_cons] at this ⊢
        grind
  exact (List.mergeSort_perm ..).nodup_iff.1 ((rising _ passes).imp Nat.ne_of_lt)
