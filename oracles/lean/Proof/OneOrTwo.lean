import Proof.Three.Components

/-!
# The components for k = 1 and 2

By condition 11, only bridges can leave a class, and for k = 1 nothing can. By the count in
condition 12, joining edges connect each class, and fewer than `k` edges cannot part their ends.
-/

open Classical Graph

/-- A set that only bridges leave does not part 2-edge-connected vertices. -/
theorem Graph.Connected.same_side_of_bridges {G : Graph} {u v} {S : VertexSet}
    (connected : G.Connected 2 u v) (bridges : ∀ e, G.Crosses S e → G.IsBoundary [e]) :
    S u = S v := by
  induction size : G.degree S using Nat.strongRecOn generalizing S with
  | _ _ ih =>
    by_cases closed : G.Closed S
    · exact connected.same_side_of_closed closed
    obtain ⟨e, crosses⟩ : ∃ e, G.Crosses S e := by simpa [Closed] using closed
    obtain ⟨T, bridge⟩ := bridges e crosses
    have := connected.same_side (S := T) (by simp [bridge.degree])
    have fewer : G.degree (S ^^^ T) < G.degree S := List.countP_lt (by grind [HasBoundary])
      (List.mem_range.2 (lt_of_crosses crosses)) (by grind [HasBoundary]) (by simpa)
    have := ih _ (size ▸ fewer) (S := S ^^^ T) (by grind [HasBoundary]) rfl
    grind

namespace Certificate

variable {c : Certificate} {G : Graph} {u v : Nat}

/-- Conditions 10 to 12 hold. -/
structure ValidOneOrTwo (c : Certificate) (G : Graph) : Prop extends c.ValidThree G where
  k_eq : c.k = 1 ∨ c.k = 2
  -- 10. Format.
  classes_size : c.classes.size = c.nClasses
  -- 11. Joining edges.
  joined : ∀ a ∈ c.joiningArcs, c.classOf (c.label (G.tail a)) = c.classOf (c.label (G.head a))
  -- 12. Class count.
  count : ∃ classes : List Nat, classes.Nodup ∧ (∀ y ∈ classes, ∃ x < c.nClasses, c.classOf x = y) ∧
    classes.length + c.joiningTreeArcs.length = c.nClasses

/-- An accepted certificate for k = 1 or 2 meets conditions 10 to 12. -/
theorem Accepted.validOneOrTwo (accepted : c.Accepted G) (k : c.k = 1 ∨ c.k = 2) :
    c.ValidOneOrTwo G := by
  have rest := (failing_eq_nil.1 (failing_eq_nil.1 accepted).2).2
  rw [if_neg (by omega), if_neg (by omega)] at rest
  simp only [failuresForOneOrTwo, failing_eq_nil, List.forall_mem_cons] at rest
  obtain ⟨⟨ten, -⟩, ⟨eleven, twelve, -⟩, -⟩ := rest
  simp only [check10Format, Bool.and_eq_true, beq_iff_eq] at ten
  simp only [check12ClassCount, beq_iff_eq, List.countP_eq_length_filter] at twelve
  refine ⟨accepted.validThree, k, ten.1, by simpa [check11JoiningEdges] using eleven,
    _, List.nodup_range.filter _, fun y mem => ?_, twelve⟩
  have occurs := (tally_pos.1 (of_decide_eq_true (List.mem_filter.1 mem).2)).2
  exact ten.1 ▸ (Array.mem_iff_getD 0).1 (Array.mem_toList_iff.1 occurs)

/-- The joining tree arcs are tree arcs. -/
theorem joiningTreeArcs_sublist : c.joiningTreeArcs.Sublist c.treeArcs := by
  unfold joiningTreeArcs
  split <;> simp [treeArcs]

/-- The joining tree arcs are joining arcs. -/
theorem joining_of_tree {a} (mem : a ∈ c.joiningTreeArcs) : a ∈ c.joiningArcs := by
  unfold joiningTreeArcs at mem
  unfold joiningArcs
  split at mem
  · simpa [*] using listed_of_tree mem
  · obtain ⟨cycle, isCycle, opened⟩ := List.mem_flatMap.1 mem
    simpa only [*, if_false] using List.mem_flatten_of_mem isCycle (List.dropLast_subset _ opened)

namespace ValidOneOrTwo

variable (valid : c.ValidOneOrTwo G)
include valid

/-- No component is split between classes. -/
theorem not_split (connected : G.Connected c.k u v) :
    c.classOf (c.label u) = c.classOf (c.label v) := by
  let S := c.ofClasses (c.classOf · = c.classOf (c.label u))
  have leaving e (crosses : G.Crosses S e) : c.k = 2 ∧ G.IsBoundary [e] := by
    obtain ⟨a, listed, rfl⟩ := valid.listed_of_crosses crosses
    have notJoining : a ∉ c.joiningArcs := fun mem => by
      simp [crosses_arc, S, ofClasses, valid.joined a mem] at crosses
    have : c.k = 2 ∧ a ∈ c.bridgeArcs := by grind [joiningArcs, listedArcs, valid.k_eq]
    exact ⟨this.1, _, valid.bridge_boundary this.2⟩
  suffices S u = S v from (cast this rfl).symm
  rcases valid.k_eq with k | k <;> rw [k] at connected
  · have closed : G.Closed S := fun e crosses => by have := (leaving e crosses).1; omega
    exact connected.same_side_of_closed closed
  · exact connected.same_side_of_bridges fun e crosses => (leaving e crosses).2

/-- A joining edge is in no boundary of fewer than `k` edges. -/
theorem joining_not_crosses {S a} (small : G.degree S < c.k) (mem : a ∈ c.joiningArcs) :
    ¬G.Crosses S (a / 2) := fun crosses => by
  have one := le_degree (G := G) (S := S) (F := [a / 2]) (by simp) (by simpa)
  have two : c.k = 2 := by grind [valid.k_eq]
  obtain ⟨cycle, isCycle, mem⟩ : ∃ cycle ∈ c.cycles, a ∈ cycle := by
    simpa [joiningArcs, two] using mem
  refine valid.cycle_no_bridge isCycle mem ⟨S, fun e => ?_⟩
  have := le_degree (G := G) (S := S) (F := [a / 2, e])
  grind

/-- No class merges two components. -/
theorem not_merged (hu : u < G.n) (hv : v < G.n)
    (same : c.classOf (c.label u) = c.classOf (c.label v)) : G.Connected c.k u v := by
  refine connected_iff.2 fun S apart => Nat.le_of_not_lt fun small => apart ?_
  have sublist := joiningTreeArcs_sublist (c := c)
  have listed {a} (mem : a ∈ c.joiningTreeArcs) := listed_of_tree (sublist.subset mem)
  let forest : Forest := { valid.tree with
    arcs := c.joiningTreeArcs
    climbs := fun a mem => valid.tree_climbs a (sublist.subset mem)
    heads_differ := valid.tree_heads.sublist (sublist.map _) }
  obtain ⟨classes, nodup, taken, count⟩ := valid.count
  have sameTree := forest.same_tree (f := c.classOf)
    (fun a mem => valid.joined a (joining_of_tree mem))
    (fun a mem => valid.labels_lt (listed mem)) nodup taken count
    (valid.label_lt u hu) (valid.label_lt v hv) same
  -- `S` is made of whole 3-edge-connected components, and no joining edge leaves it.
  obtain ⟨inS, whole⟩ := valid.exists_classes (S := S) fun _ _ connected =>
    connected.same_side (by grind [valid.k_eq])
  rw [whole u hu, whole v hv]
  refine Forest.Respects.eq (f := inS) (fun a mem => ?_) sameTree
  have joins := valid.joins (listed mem)
  have := valid.joining_not_crosses small (joining_of_tree mem)
  rwa [crosses_arc, whole _ (valid.ends_lt joins), whole _ (valid.ends_lt joins.symm), ne_eq,
    not_not] at this

/-- The classes are the `k`-edge-connected components. -/
theorem hasComponents : G.HasComponents c.k (c.classOf <| c.label ·) :=
  fun _ hu _ hv => ⟨valid.not_merged hu hv, valid.not_split⟩

end ValidOneOrTwo

end Certificate
