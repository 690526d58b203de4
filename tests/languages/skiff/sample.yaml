helper: |
  :: plus ( a b )
    a b +
  ;;
body: |2
    x 1 plus
  ;;
example: 41 add-one hail
