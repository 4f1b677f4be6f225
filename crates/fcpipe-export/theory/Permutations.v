(** Permutations of the first n points, and families that are equal up to one. *)

From FCPipe Require Export Relabelling.

Definition permutes (n : nat) (f g : nat -> nat) :=
  inverse f g /\ forall i, i < n -> f i < n.

(** A permutation is given by its list of images, and fixes all later points. *)
Definition apply (p : list nat) (i : nat) : nat := nth i p i.

Fixpoint position (i : nat) (p : list nat) : nat :=
  match p with [] => 0 | j :: p => if i =? j then 0 else S (position i p) end.

Definition invert (p : list nat) : list nat := map (fun i => position i p) (seq 0 (length p)).

Definition check_permutation (n : nat) (p : list nat) : bool :=
  let f := apply p in
  let g := apply (invert p) in
  (length p =? n) && forallb (fun i => (f i <? n) && (g (f i) =? i) && (f (g i) =? i)) (seq 0 n).

Lemma check_permutation_sound n p :
  check_permutation n p = true -> permutes n (apply p) (apply (invert p)).
Proof.
  intros [Length%Nat.eqb_eq H]%andb_prop. rewrite forallb_forall in H.
  setoid_rewrite in_seq in H. do 2 setoid_rewrite andb_true_iff in H.
  setoid_rewrite Nat.eqb_eq in H. setoid_rewrite Nat.ltb_lt in H.
  split; intros i; [| intros; apply H; lia].
  destruct (le_lt_dec n i); [| split; apply H; lia].
  assert (length (invert p) = n) by (unfold invert; now rewrite length_map, length_seq).
  unfold apply. now rewrite !(nth_overflow _ (n := i)) by lia.
Qed.

(** The closures, with the empty set, are equal up to a permutation of [n] points. *)
Definition similar (n : nat) (F G : list N) :=
  exists f g, permutes n f g /\ images f F ⊑ G /\ G ⊑ images f F.

Lemma similar_spanned n F G : F ⊑ G -> G ⊑ F -> similar n F G.
Proof. exists (fun i => i), (fun i => i). now rewrite images_id. Qed.

Lemma similar_trans n F G H : similar n F G -> similar n G H -> similar n F H.
Proof.
  intros (f & g & [I Range] & FG & GF) (f' & g' & [I' Range'] & GH & HG).
  do 2 eexists. split; [split; [exact (inverse_compose _ _ _ _ I I') | simpl; auto] |].
  rewrite <- (images_compose f f'). eauto 6 using spanned_trans, spanned_images.
Qed.

Lemma similar_embeds n F G : similar n F G -> embeds F G /\ embeds G F.
Proof.
  intros (f & g & [I _] & FG & GF). split; [now exists f, g |].
  exists g, f. split; [now apply inverse_sym |].
  rewrite <- (images_inverse I F). now apply spanned_images.
Qed.

Lemma below_image n f g A : permutes n f g -> below n A -> below n (image f A).
Proof. intros [_ Range] H _ (i & <- & Hi%in_points)%has_mask%in_map_iff. auto. Qed.
