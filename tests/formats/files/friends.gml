Creator "a drawing program"
# A comment.
graph
[
  directed 0
  node [ id 1 label "Ann" graphics [ x 1e-3 y -2.5 ] ]
  node [ id 2 label "Bo" _hidden 0 ]
  node [ id 3 label "Mary Lou" ]
  node [ id 4 label "Zo&#235;" ]
  node [ id 5 name "Ed" ]
  edge [ source 1 target 2 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 value 4 ]
  edge [ source 3 target 4 ]
  edge [ source 1 target 3 label "a [b]" ]
  edge [ source 1 target 5 weight 0 ]
]
