import Proof.Three.Conditions

/-!
# Steps A and B. The quotient is the listed cactus, and no component is split between classes

The tree arcs are a forest on the classes. Only a tree arc, and the closing arc of its cycle, leave
the classes below it. So the listed bridges and pairs of edges of a cycle are boundaries of sets of
whole classes, and such sets part any two classes.
-/

open Classical Graph

/-- The arcs after the turns of a cycle are the cycle. -/
theorem turns_map_snd (cycle : List Nat) : (turns cycle).map (·.2) = cycle :=
  List.map_snd_zip (by simp)

/-- A cycle ends with its closing arc. -/
theorem dropLast_append_closing {cycle : List Nat} (nonempty : cycle ≠ []) :
    cycle.dropLast ++ [cycle.getLastD 0] = cycle := by
  simpa [List.getLast?_eq_some_getLast nonempty] using List.dropLast_concat_getLast nonempty

/-- The arcs before the turns of a cycle are the cycle, in another order. -/
theorem turns_map_fst (cycle : List Nat) : ((turns cycle).map (·.1)).Perm cycle := by
  rcases cycle.eq_nil_or_concat with rfl | ⟨opened, closing, rfl⟩
  · simp [turns]
  · have firsts (start) : ((start :: (opened ++ [closing])).zip (opened ++ [closing])).map (·.1) =
        start :: opened := by
      induction opened generalizing start <;> simp_all
    simpa [turns, firsts] using (List.perm_append_singleton ..).symm

/-- Both arcs of a turn are on the cycle. -/
theorem mem_of_mem_turns {cycle turn} (mem : turn ∈ turns cycle) :
    turn.1 ∈ cycle ∧ turn.2 ∈ cycle :=
  ⟨(turns_map_fst cycle).mem_iff.1 (List.mem_map_of_mem mem),
    turns_map_snd cycle ▸ List.mem_map_of_mem mem⟩

/-- Each arc of a cycle comes before a turn. -/
theorem exists_turn_after {cycle a} (mem : a ∈ cycle) : ∃ turn ∈ turns cycle, turn.1 = a :=
  List.mem_map.1 ((turns_map_fst cycle).mem_iff.2 mem)

/-- Each arc of a cycle comes after a turn. -/
theorem exists_turn_before {cycle a} (mem : a ∈ cycle) : ∃ turn ∈ turns cycle, turn.2 = a :=
  List.mem_map.1 ((turns_map_snd cycle).symm ▸ mem)

/-- An arc of a cycle is its closing arc, or one of the others. -/
theorem mem_cycle {cycle : List Nat} {a} (mem : a ∈ cycle) :
    a ∈ cycle.dropLast ∨ a = cycle.getLastD 0 := by
  rw [← dropLast_append_closing (List.ne_nil_of_mem mem)] at mem
  simpa using mem

namespace Certificate

variable {c : Certificate} {G : Graph} {cycle cycle' : List Nat} {a b e u v x : Nat}

/-- The vertices of some classes. -/
def ofClasses (c : Certificate) (classes : Nat → Prop) : VertexSet := fun v => classes (c.label v)

/-- An arc of a cycle is listed. -/
theorem listed_of_cycle (isCycle : cycle ∈ c.cycles) (mem : a ∈ cycle) : a ∈ c.listedArcs :=
  List.mem_append_right _ (List.mem_flatten_of_mem isCycle mem)

/-- Which arcs are tree arcs. -/
theorem mem_treeArcs :
    a ∈ c.treeArcs ↔ a ∈ c.bridgeArcs ∨ ∃ cycle ∈ c.cycles, a ∈ cycle.dropLast := by
  simp [treeArcs, openedCycles]

/-- An arc of a cycle is a tree arc or the closing arc. -/
theorem tree_or_closing (isCycle : cycle ∈ c.cycles) (mem : a ∈ cycle) :
    a ∈ c.treeArcs ∨ a = cycle.getLastD 0 :=
  (mem_cycle mem).imp_left fun opened => mem_treeArcs.2 (.inr ⟨cycle, isCycle, opened⟩)

/-- A tree arc is listed. -/
theorem listed_of_tree (mem : a ∈ c.treeArcs) : a ∈ c.listedArcs :=
  (mem_treeArcs.1 mem).elim (List.mem_append_left _)
    fun ⟨_, isCycle, mem⟩ => listed_of_cycle isCycle (List.dropLast_subset _ mem)

namespace ValidThree

variable (valid : c.ValidThree G)
include valid

/-! ## Each edge is listed once -/

/-- A listed arc is known by its edge. -/
theorem eq_of_edge (ha : a ∈ c.listedArcs) (hb : b ∈ c.listedArcs) (same : a / 2 = b / 2) : a = b :=
  List.eq_of_nodup_map valid.listed_once ha hb same

/-- A listed arc joins two classes. -/
theorem label_ne (mem : a ∈ c.listedArcs) : c.label (G.tail a) ≠ c.label (G.head a) := by
  have := (valid.listed_iff (a / 2)).1 (List.mem_map_of_mem mem)
  grind [tail, head]

/-- A listed arc is an arc of the graph. -/
theorem joins (mem : a ∈ c.listedArcs) : G.Joins (a / 2) (G.tail a) (G.head a) :=
  joins_arc <| lt_of_crosses (S := (c.label · = c.label (G.tail a))) <| by
    grind [crosses_arc, valid.label_ne mem]

/-- An arc is on only one cycle. -/
theorem cycle_unique (isCycle : cycle ∈ c.cycles) (isCycle' : cycle' ∈ c.cycles) (mem : a ∈ cycle)
    (mem' : a ∈ cycle') : cycle = cycle' :=
  List.eq_of_nodup_flatten (List.nodup_append.1 (List.nodup_of_map valid.listed_once)).2.1
    isCycle isCycle' mem mem'

/-- No bridge is listed on a cycle. -/
theorem not_bridge (isCycle : cycle ∈ c.cycles) (mem : a ∈ cycle) : a ∉ c.bridgeArcs :=
  fun bridge => (List.nodup_append.1 (List.nodup_of_map valid.listed_once)).2.2 a bridge a
    (List.mem_flatten_of_mem isCycle mem) rfl

/-- A cycle has no arc twice. -/
theorem nodup_cycle (isCycle : cycle ∈ c.cycles) : cycle.Nodup :=
  (List.nodup_of_map valid.listed_once).sublist
    ((List.sublist_flatten_of_mem isCycle).trans (List.sublist_append_right ..))

/-- The closing arc is on its cycle, and is not a tree arc. -/
theorem closing (isCycle : cycle ∈ c.cycles) :
    cycle.getLastD 0 ∈ cycle ∧ cycle.getLastD 0 ∉ c.treeArcs := by
  have whole := dropLast_append_closing (cycle := cycle)
    (List.ne_nil_of_length_pos (Nat.lt_of_lt_of_le Nat.zero_lt_two (valid.cycle_length _ isCycle)))
  have nodup := whole.symm ▸ valid.nodup_cycle isCycle
  generalize cycle.getLastD 0 = last at *
  have mem : last ∈ cycle := whole ▸ by simp
  refine ⟨mem, fun isTree => ?_⟩
  rcases mem_treeArcs.1 isTree with bridge | ⟨other, isOther, opened⟩
  · exact valid.not_bridge isCycle mem bridge
  · cases valid.cycle_unique isCycle isOther mem (List.dropLast_subset _ opened)
    exact (List.nodup_append.1 nodup).2.2 last opened last (by simp) rfl

/-! ## Step A -/

/-- The tree arcs, as a forest on the classes. -/
abbrev tree : Forest where
  arcs := c.treeArcs
  tail a := c.label (G.tail a)
  head a := c.label (G.head a)
  level := c.level
  climbs := valid.tree_climbs
  heads_differ := valid.tree_heads

/-- Only a listed edge can cross a set of whole classes. -/
theorem listed_of_crosses {classes} (crosses : G.Crosses (c.ofClasses classes) e) :
    ∃ a ∈ c.listedArcs, a / 2 = e :=
  List.mem_map.1 ((valid.listed_iff e).2 (by grind [Crosses, ofClasses]))

/-- A cycle cannot cross a set of whole classes just once, as it has as many heads in it as
tails. -/
theorem crosses_again {classes} (isCycle : cycle ∈ c.cycles) (mem : a ∈ cycle)
    (crosses : G.Crosses (c.ofClasses classes) (a / 2)) :
    ∃ b ∈ cycle, b ≠ a ∧ G.Crosses (c.ofClasses classes) (b / 2) := by
  let headIn b : Bool := c.ofClasses classes (G.head b)
  let tailIn b : Bool := c.ofClasses classes (G.tail b)
  have equal : cycle.countP headIn = cycle.countP tailIn := by
    conv => rhs; rw [← turns_map_snd cycle]
    rw [← (turns_map_fst cycle).countP_eq, List.countP_map, List.countP_map]
    exact List.countP_congr fun turn h => by
      grind [ofClasses, valid.closes cycle isCycle turn h]
  simp only [crosses_arc] at crosses ⊢
  false_or_by_contra
  by_cases c.ofClasses classes (G.head a)
  · have := List.countP_lt (p := tailIn) (q := headIn) (by grind) mem (by grind) (by grind)
    omega
  · have := List.countP_lt (p := headIn) (q := tailIn) (by grind) mem (by grind) (by grind)
    omega

/-- The vertices whose class lies below the class `x`. -/
def below (x : Nat) : VertexSet := c.ofClasses (valid.tree.Below x)

/-- The only tree arc that crosses the classes below `x` is the one into `x`. -/
theorem tree_crosses (mem : a ∈ c.treeArcs) :
    G.Crosses (valid.below x) (a / 2) ↔ c.label (G.head a) = x :=
  (crosses_arc ..).trans (Forest.below_ne (F := valid.tree) mem)

/-- The only other edge that crosses them is the closing edge of that arc's cycle. -/
theorem crosses_below : G.Crosses (valid.below x) e ↔ ∃ a ∈ c.treeArcs, c.label (G.head a) = x ∧
    (e = a / 2 ∨ ∃ cycle ∈ c.cycles, a ∈ cycle ∧ e = cycle.getLastD 0 / 2) := by
  constructor
  · intro crosses
    obtain ⟨b, listed, rfl⟩ := valid.listed_of_crosses crosses
    by_cases isTree : b ∈ c.treeArcs
    · exact ⟨b, isTree, (valid.tree_crosses isTree).1 crosses, .inl rfl⟩
    obtain ⟨cycle, isCycle, mem⟩ := List.mem_flatten.1
      ((List.mem_append.1 listed).resolve_left fun h => isTree (List.mem_append_left _ h))
    cases (tree_or_closing isCycle mem).resolve_left isTree
    obtain ⟨a, mem, other, crosses⟩ := valid.crosses_again isCycle mem crosses
    have isTree := (tree_or_closing isCycle mem).resolve_right other
    exact ⟨a, isTree, (valid.tree_crosses isTree).1 crosses, .inr ⟨cycle, isCycle, mem, rfl⟩⟩
  · rintro ⟨a, isTree, enters, rfl | ⟨cycle, isCycle, mem, rfl⟩⟩
    · exact (valid.tree_crosses isTree).2 enters
    obtain ⟨b, mem, other, crosses⟩ :=
      valid.crosses_again isCycle mem ((valid.tree_crosses isTree).2 enters)
    rcases tree_or_closing isCycle mem with isTree' | rfl
    · exact absurd (Forest.eq_of_head (F := valid.tree) isTree' isTree
        (((valid.tree_crosses isTree').1 crosses).trans enters.symm)) other
    · exact crosses

/-- A listed bridge is the boundary of the classes below it. -/
theorem bridge_boundary (mem : a ∈ c.bridgeArcs) :
    G.HasBoundary (valid.below (c.label (G.head a))) [a / 2] := fun e => by
  have isTree := mem_treeArcs.2 (.inl mem)
  have only b (h : b ∈ c.treeArcs) := Forest.eq_of_head (F := valid.tree) h isTree
  rw [crosses_below]
  grind [valid.not_bridge]

/-- Another tree arc, with the closing arc of its cycle, is the boundary of the classes below it. -/
theorem closing_boundary (isCycle : cycle ∈ c.cycles) (opened : a ∈ cycle.dropLast) :
    G.HasBoundary (valid.below (c.label (G.head a))) [a / 2, cycle.getLastD 0 / 2] := fun e => by
  have isTree := mem_treeArcs.2 (.inr ⟨cycle, isCycle, opened⟩)
  have mem := List.dropLast_subset _ opened
  rw [crosses_below, List.mem_cons, List.mem_singleton]
  constructor
  · rintro ⟨b, hb, same, edge⟩
    cases Forest.eq_of_head (F := valid.tree) hb isTree same
    exact edge.imp_right fun ⟨_, isOther, mem', edge⟩ =>
      valid.cycle_unique isOther isCycle mem' mem ▸ edge
  · exact fun edge => ⟨a, isTree, rfl, edge.imp_right fun edge => ⟨cycle, isCycle, mem, edge⟩⟩

/-- Any two edges of a listed cycle are the boundary of a set of whole classes. -/
theorem pair_boundary (isCycle : cycle ∈ c.cycles) (ha : a ∈ cycle) (hb : b ∈ cycle)
    (differ : a ≠ b) : ∃ classes, G.HasBoundary (c.ofClasses classes) [a / 2, b / 2] := by
  have toClosing {a} (mem : a ∈ cycle) : ∃ classes, ∀ e,
      G.Crosses (c.ofClasses classes) e ↔ (e = a / 2) ≠ (e = cycle.getLastD 0 / 2) := by
    rcases mem_cycle mem with opened | rfl
    · have ⟨last, notTree⟩ := valid.closing isCycle
      have := valid.eq_of_edge (listed_of_cycle isCycle mem) (listed_of_cycle isCycle last)
      have := mem_treeArcs.2 (.inr ⟨cycle, isCycle, opened⟩)
      exact ⟨_, fun e => (valid.closing_boundary isCycle opened e).trans (by grind)⟩
    · exact ⟨fun _ => False, by simp [Crosses, ofClasses]⟩
  obtain ⟨s, first⟩ := toClosing ha
  obtain ⟨t, second⟩ := toClosing hb
  have := valid.eq_of_edge (listed_of_cycle isCycle ha) (listed_of_cycle isCycle hb)
  exact ⟨fun x => s x ≠ t x, fun e =>
    (crosses_xor (S := c.ofClasses s) (T := c.ofClasses t)).trans (by grind [first e, second e])⟩

/-! ## Step B -/

/-- The classes below a root are closed. -/
theorem closed_below (isRoot : valid.tree.IsRoot x) : G.Closed (valid.below x) := fun _ crosses =>
  let ⟨a, isTree, enters, _⟩ := valid.crosses_below.1 crosses
  isRoot a isTree enters

/-- At most two edges leave the classes below any class. -/
theorem degree_below (x) : G.degree (valid.below x) < 3 := by
  by_cases isRoot : valid.tree.IsRoot x
  · simp [degree_eq_zero.2 (valid.closed_below isRoot)]
  obtain ⟨a, isTree, rfl⟩ : ∃ a ∈ c.treeArcs, c.label (G.head a) = x := by
    simpa [Forest.IsRoot] using isRoot
  rcases mem_treeArcs.1 isTree with bridge | ⟨cycle, isCycle, opened⟩
  · exact Nat.lt_of_le_of_lt (degree_le (valid.bridge_boundary bridge · |>.1)) (by simp)
  · exact Nat.lt_of_le_of_lt (degree_le (valid.closing_boundary isCycle opened · |>.1)) (by simp)

/-- No component is split between classes. -/
theorem not_split (connected : G.Connected 3 u v) : c.label u = c.label v :=
  Forest.Below.antisymm (F := valid.tree)
    (cast (connected.same_side (valid.degree_below (c.label u))) .refl)
    (cast (connected.symm.same_side (valid.degree_below (c.label v))) .refl)

end ValidThree

end Certificate
