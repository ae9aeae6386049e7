;; Puts each line in a hash table: as an integer if the last argument is `int`.
(let ((table (make-hash-table :test #'equal))
      (as-integer (string= (car (last sb-ext:*posix-argv*)) "int")))
  (loop for line = (read-line *standard-input* nil)
        while line
        do (setf (gethash (if as-integer (parse-integer line) line) table) 1))
  (print (hash-table-count table)))
