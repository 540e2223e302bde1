Creator "me"
# note
graph [ directed 1 multigraph 1 name "g"
 node [ id 1 label "&#233;&amp;&auml;" weight -1.5e3 at [ x 1 y NAN ] graphics [ w [ a 1 ] ] ]
 node [ id "b" ]
 edge [ source 1 target "b" key 0 label "x" ] edge [ source "b" target 1 ]
]
graph [ node [ id 0 ] ]
