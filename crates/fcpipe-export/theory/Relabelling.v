(** Relabelling the points by a bijection changes neither closures nor FC-ness. *)

From FCPipe Require Export Families.

Definition inverse (f g : nat -> nat) := forall i, g (f i) = i /\ f (g i) = i.

Definition image (f : nat -> nat) (A : N) : N := mask (map f (points A)).
Notation images f := (map (image f)).

Lemma inverse_sym f g : inverse f g -> inverse g f.
Proof. firstorder. Qed.

Lemma inverse_compose f g f' g' :
  inverse f g -> inverse f' g' -> inverse (fun i => f' (f i)) (fun i => g (g' i)).
Proof.
  intros H H' i. now rewrite (proj1 (H' _)), (proj1 (H _)), (proj2 (H _)), (proj2 (H' _)).
Qed.

Lemma image_mask f l : image f (mask l) = mask (map f l).
Proof.
  apply has_iff. intros i. unfold image. rewrite !has_mask, !in_map_iff.
  setoid_rewrite in_points. now setoid_rewrite has_mask.
Qed.

Lemma image_union f A B : image f (A ∪ B) = image f A ∪ image f B.
Proof.
  rewrite <- (mask_points A), <- (mask_points B).
  now rewrite <- mask_app, !image_mask, map_app, mask_app.
Qed.

Lemma image_compose f g A : image g (image f A) = image (fun i => g (f i)) A.
Proof. unfold image at 2. now rewrite image_mask, map_map. Qed.

Lemma image_id f A : (forall i, f i = i) -> image f A = A.
Proof. intros H. unfold image. now rewrite (map_ext _ _ H), map_id, mask_points. Qed.

Lemma image_ext f g A : (forall i, has A i = true -> f i = g i) -> image f A = image g A.
Proof. intros H. unfold image. f_equal. apply map_ext_in. intros i Hi%in_points. auto. Qed.

Lemma in_image f A j : has (image f A) j = true <-> exists i, f i = j /\ has A i = true.
Proof. unfold image. rewrite has_mask, in_map_iff. now setoid_rewrite in_points. Qed.

Lemma images_compose f g F : images g (images f F) = images (fun i => g (f i)) F.
Proof. rewrite map_map. apply map_ext, image_compose. Qed.

Lemma images_id f F : (forall i, f i = i) -> images f F = F.
Proof. intros H. rewrite <- map_id. apply map_ext. auto using image_id. Qed.

Lemma spans_image f F A : spans F A -> spans (images f F) (image f A).
Proof. induction 1; rewrite ?image_union; constructor; auto using in_map. Qed.

Lemma spanned_images f F G : F ⊑ G -> images f F ⊑ images f G.
Proof. intros H _ (A & <- & HA)%in_map_iff. auto using spans_image. Qed.

Section Bijection.
  Context {f g : nat -> nat} (Inverse : inverse f g).

  Lemma image_inverse A : image g (image f A) = A.
  Proof. rewrite image_compose. apply image_id, Inverse. Qed.

  Lemma images_inverse F : images g (images f F) = F.
  Proof. rewrite images_compose. apply images_id, Inverse. Qed.

  Lemma has_image A i : has (image f A) i = has A (g i).
  Proof.
    apply eq_true_iff_eq. unfold image. rewrite has_mask, in_map_iff, <- in_points. split.
    - intros (j & <- & H). now rewrite (proj1 (Inverse j)).
    - exists (g i). split; [apply Inverse | easy].
  Qed.

  Lemma images_distinct F : NoDup F -> NoDup (images f F).
  Proof. intros H. apply (NoDup_map_inv (image g)). now rewrite images_inverse. Qed.

  Lemma spanned_transpose F G : images f F ⊑ G -> F ⊑ images g G.
  Proof. intros H%(spanned_images g). now rewrite images_inverse in H. Qed.
End Bijection.

Theorem fc_images f g F : inverse f g -> fc F -> fc (images f F).
Proof.
  intros Inverse HF G Distinct Closed Sub. pose proof (inverse_sym _ _ Inverse) as Back.
  destruct (HF (images g G)) as (i & Hi & Half).
  - now apply (images_distinct Back).
  - intros _ _ (A & <- & HA)%in_map_iff (B & <- & HB)%in_map_iff.
    rewrite <- image_union. auto using in_map.
  - rewrite <- (images_inverse Inverse F). now apply incl_map.
  - exists (f i). split.
    + apply has_union_of in Hi as (A & HA & Hi). apply has_union_of. exists (image f A).
      rewrite (has_image Inverse), (proj1 (Inverse i)). auto using in_map.
    + unfold balance, sign in *. rewrite sum_map in Half.
      erewrite sum_ext; [exact Half |]. intros A _. simpl. now rewrite (has_image Back).
Qed.
