;; Puts each line in one of Guile's hash tables. With an argument, prints its hash instead.
(use-modules (ice-9 rdelim))
(define table (make-hash-table))
(define prints-hashes (pair? (cdr (command-line))))
(do ((line (read-line) (read-line))) ((eof-object? line))
  (if prints-hashes
      (write-line (hash line (- (expt 2 64) 1)))
      (hash-set! table line 1)))
