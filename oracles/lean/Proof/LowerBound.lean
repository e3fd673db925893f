import Checker
import Proof.Menger

/-!
# The lower bound on new edges

The steps of `docs/augment.md`. They hold for any function `owner` that gives each vertex one set,
so they need not look into the table that the checker makes it from.
-/

open Classical Graph

namespace LowerBound

variable {b : LowerBound} {G : Graph} {owner : Nat → Nat} {added : Array (Nat × Nat)}

/-- An edge leaves a set exactly if it has one of the leaving ends there. -/
theorem count_leavingEnds (owner edges set) : (leavingEnds owner edges).count set =
    edges.countP fun ends => (owner ends.1 = set) ≠ (owner ends.2 = set) := by
  induction edges with
  | nil => simp [leavingEnds]
  | cons ends edges ih =>
    simp only [leavingEnds, List.flatMap_cons, List.count_append, List.countP_cons] at ih ⊢
    rw [ih]
    by_cases first : owner ends.1 = set <;> by_cases second : owner ends.2 = set <;> grind

/-- The degree of a set, as the checker counts it. -/
theorem degree_eq_count (G : Graph) (owner set) :
    G.degree (owner · = set) = (leavingEnds owner G.edges.toList).count set := by
  rw [degree_eq_countP, count_leavingEnds]
  exact List.countP_congr (by simp)

/-- What `lack` adds up. -/
theorem lack_eq : b.lack G owner =
    ((List.range b.nSets).map fun set => b.k - G.degree (owner · = set)).sum := by
  refine congrArg List.sum (List.map_congr_left fun set inRange => ?_)
  rw [getD_tally, if_pos (List.mem_range.1 inRange), degree_eq_count]

/-- Each set has a vertex, and lacks another. -/
theorem proper (passes : b.check28ProperSets G owner) {set} (inRange : set < b.nSets) :
    ∃ u < G.n, ∃ v < G.n, owner u = set ∧ owner v ≠ set := by
  have sizes := allBelow_iff.1 passes set inRange
  simp only [getD_tally, inRange, if_true, Bool.and_eq_true, decide_eq_true_eq] at sizes
  obtain ⟨u, hu, inside⟩ := List.mem_map.1 (List.count_pos_iff.1 sizes.1)
  have notAll : ¬∀ x ∈ (List.range G.n).map owner, set = x := fun all => by
    have := List.count_eq_length.2 all
    simp only [List.length_map, List.length_range] at this
    omega
  obtain ⟨v, hv, outside⟩ : ∃ v < G.n, owner v ≠ set := by grind
  exact ⟨u, List.mem_range.1 hu, v, hv, inside, outside⟩

/-- Step A: the new edges make up for what each set lacks. -/
theorem lack_le_count (passes : b.check28ProperSets G owner)
    (connected : (G.withEdges added).IsConnected b.k) {set} (inRange : set < b.nSets) :
    b.k - G.degree (owner · = set) ≤ (leavingEnds owner added.toList).count set := by
  obtain ⟨u, hu, v, hv, inside, outside⟩ := proper passes inRange
  have := connected_iff.1 (connected u hu v hv) (owner · = set) (by simp [inside, outside])
  rw [degree_eq_count] at this ⊢
  simp only [withEdges, Array.toList_append, leavingEnds, List.flatMap_append,
    List.count_append] at this ⊢
  omega

/-- The counts of different numbers add up to no more than the length of the list. -/
theorem sum_le_length {f : Nat → Nat} {items : List Nat} (n)
    (each : ∀ i < n, f i ≤ items.count i) : ((List.range n).map f).sum ≤ items.length := by
  suffices ((List.range n).map f).sum ≤ items.countP (· < n) from
    Nat.le_trans this List.countP_le_length
  induction n with
  | zero => simp
  | succ n ih =>
    have step : items.countP (· < n + 1) = items.countP (· < n) + items.count n := by
      clear each ih
      induction items <;> grind
    have := ih fun i h => each i (by omega)
    have := each n (by omega)
    simp only [List.range_succ, List.map_append, List.sum_append, List.map_cons, List.map_nil,
      List.sum_cons, List.sum_nil]
    omega

/-- Step B: a new edge has two ends. -/
theorem lack_le_twice (passes : b.check28ProperSets G owner)
    (connected : (G.withEdges added).IsConnected b.k) : b.lack G owner ≤ 2 * added.size := by
  have two (edges) : (leavingEnds owner edges).length ≤ 2 * edges.length := by
    induction edges <;> grind [leavingEnds]
  rw [lack_eq]
  exact Nat.le_trans (sum_le_length _ fun _ => lack_le_count passes connected) (two _)

/-- Merge the labels at the ends of each pair. Each merge takes the own name from only one label. -/
theorem exists_merged {labels : List Nat} (nodup : labels.Nodup) (pairs : List (Nat × Nat)) :
    ∃ merged : Nat → Nat, (∀ pair ∈ pairs, merged pair.1 = merged pair.2) ∧
      labels.length ≤ labels.countP (fun x => merged x = x) + pairs.length := by
  induction pairs with
  | nil => exact ⟨id, by simp⟩
  | cons pair pairs ih =>
    obtain ⟨old, joins, many⟩ := ih
    let merged x := if old x = old pair.1 then old pair.2 else old x
    refine ⟨merged, by grind, ?_⟩
    have lost := labels.sum_countP_le [fun x => old x = x]
      [fun x => merged x = x, (· == old pair.1)] (by grind)
    have once : labels.countP (· == old pair.1) ≤ 1 := List.nodup_iff_count.1 nodup _
    simp only [List.map_cons, List.map_nil, List.sum_cons, List.sum_nil, List.length_cons] at *
    omega

/-- Step C: for k = 1, a new edge joins only two of the parts that no edge leaves. -/
theorem lack_le_succ (passes : b.check28ProperSets G owner) (one : b.k = 1)
    (connected : (G.withEdges added).IsConnected b.k) : b.lack G owner ≤ added.size + 1 := by
  let closed := (List.range b.nSets).filter fun set => G.degree (owner · = set) = 0
  have nodup : closed.Nodup := List.nodup_range.filter _
  have lack : b.lack G owner = closed.length := by
    simp only [lack_eq, one, closed]
    induction List.range b.nSets <;> grind
  -- The closed sets are parts, and so is the rest of the graph.
  let part v := if owner v ∈ closed then owner v else b.nSets
  have within : ∀ ends ∈ G.edges.toList, part ends.1 = part ends.2 := fun ends mem => by
    have stays : ∀ set ∈ closed, (owner ends.1 = set) = (owner ends.2 = set) := fun set isIn => by
      have none := of_decide_eq_true (List.mem_filter.1 isIn).2
      rw [degree_eq_countP, List.countP_eq_zero] at none
      simpa using none ends mem
    have := stays (owner ends.1)
    have := stays (owner ends.2)
    grind
  obtain ⟨merged, joins, many⟩ :=
    exists_merged nodup (added.toList.map fun ends => (part ends.1, part ends.2))
  -- In the end the graph is connected, so all parts have one label.
  have same {u v} (hu : u < G.n) (hv : v < G.n) : merged (part u) = merged (part v) := by
    false_or_by_contra
    have crossed := connected_iff.1 (connected u hu v hv)
      (fun w => merged (part w) = merged (part u)) (by grind)
    rw [degree_eq_countP, one] at crossed
    obtain ⟨ends, mem, apart⟩ := List.countP_pos_iff.1 crossed
    simp only [withEdges, Array.toList_append, List.mem_append] at mem
    rcases mem with old | new
    · simp [within ends old] at apart
    · have := joins _ (List.mem_map_of_mem new)
      simp [this] at apart
  have few : closed.countP (fun x => merged x = x) ≤ closed.count (merged (part 0)) :=
    List.countP_mono_left fun set isIn own => by
      obtain ⟨u, hu, -, -, inside, -⟩ := proper passes (List.mem_range.1 (List.mem_filter.1 isIn).1)
      have := same hu (v := 0) (by omega)
      grind
  have := List.nodup_iff_count.1 nodup (merged (part 0))
  simp only [List.length_map, Array.length_toList] at many
  omega

/-- No fewer new edges will do than an accepted bound says. -/
theorem Accepted.le_size (accepted : b.Accepted G)
    (connected : (G.withEdges added).IsConnected b.k) : b.nEdges ≤ added.size := by
  obtain ⟨owner, passes, enough⟩ :
      ∃ owner, b.check28ProperSets G owner ∧ b.check29EnoughLack G owner := by
    refine ⟨fun v => (b.ownerTable G).getD v b.nSets, ?_⟩
    simp only [Accepted, failures, failing, List.all_cons, List.all_nil] at accepted
    grind
  have := lack_le_twice passes connected
  have := fun one => lack_le_succ passes one connected
  grind [check29EnoughLack]

end LowerBound
