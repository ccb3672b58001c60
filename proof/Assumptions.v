(* Prints what the theorems assume. The build fails unless that is nothing. No file can take over a full name. *)
From Semidet Require Soundness Paper Example4.

Print Assumptions Semidet.Soundness.checker_is_sound.
Print Assumptions Semidet.Soundness.stopping_is_final.
Print Assumptions Semidet.Example4.example4_is_accepted.
Print Assumptions Semidet.Paper.sum_of_partial_maps.
Print Assumptions Semidet.Paper.convex_sum_of_total_maps.
Print Assumptions Semidet.Paper.product_on_every_word.
Print Assumptions Semidet.Paper.decompositions_factor.
Print Assumptions Semidet.Paper.generalized_semiautomata_factor.
Print Assumptions Semidet.Paper.stochastic_semiautomata_factor.
