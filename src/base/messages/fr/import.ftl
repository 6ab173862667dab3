## The XML of a model

import-not-xml = à partir d'ici, ce fichier n'est pas du XML bien formé
    .help = donnez le fichier .grafcet tel que l'éditeur d'AGRAFE l'a enregistré
import-entity = un modèle ne peut contenir ni DOCTYPE, ni d'autres entités que celles de XML
    .help = supprimez ce passage, et écrivez le texte à sa place
import-not-agrafe = l'élément racine est `{ $tag }` : ce n'est pas un modèle AGRAFE
    .help = donnez le fichier .grafcet, dont la racine est `grafcet:Grafcet`, plutôt que son diagramme
import-xml-too-large = ce modèle dépasse une limite : { $elements } éléments, { $depth } niveaux, ou { $attributes } attributs sur un élément
    .help = vérifiez que c'est bien un modèle, et si oui découpez-le
import-chart-too-large = le grafcet de ce modèle dépasserait la limite de { $limit } Mio
    .help = découpez le modèle

## Errors of a model

import-lacks = il manque `{ $name }` à cet élément `{ $tag }`
    .help = complétez-le dans l'éditeur
import-unknown-class = `{ $class }` n'est pas une classe de `{ $tag }` qui puisse être importée
    .help = remplacez-la par l'une de celles que cite la page du manuel sur l'import
import-not-integer = `{ $name }` vaut `{ $value }`, qui n'est pas un entier de 32 bits
    .help = les entiers vont de -2147483648 à 2147483647
import-not-a-choice = `{ $name }` ne peut pas valoir `{ $value }`
    .help = écrivez l'une de ces valeurs : { $choices }
import-negative-time = la durée `{ $name }` est négative
    .help = donnez une durée positive ou nulle
import-dangling = `{ $name }` ne mène à rien : `{ $path }`
    .help = une référence est un chemin comme `//@partialGrafcets.0/@steps.1`, où les positions sont comptées depuis 0
import-wrong-target = `{ $name }` ne peut pas mener à ce genre de `{ $tag }`
    .help = refaites le lien dans l'éditeur
import-no-step = ce modèle n'a aucune étape
    .help = dessinez-y un grafcet
import-bad-arc = cette liaison relie deux étapes, deux transitions ou deux barres de synchronisation
    .help = étapes et transitions doivent alterner, avec au plus une barre entre elles
import-bar-between-steps = cette barre de synchronisation relie des étapes à des étapes, sans transition
    .help = ajoutez une transition avant ou après la barre
import-mixed-bar = cette barre de synchronisation ne mène ni d'étapes à des transitions, ni de transitions à des étapes
    .help = utilisez une barre pour la divergence en ET, et une autre pour la convergence
import-loose-transition = la transition { $id } n'a d'étape ni en amont ni en aval
    .help = tracez ses liaisons, ou supprimez-la
import-two-owners = les étapes { $first } et { $second } se partagent un même grafcet partiel ou une même expansion
    .help = donnez à chacune sa propre copie
import-loose-expansion = cette expansion n'est celle d'aucune macro-étape
    .help = faites-en l'`expansion` d'une macro-étape, ou supprimez-la
import-operands = `{ $class }` ne peut pas avoir { $count } { $count ->
        [one] opérande
       *[other] opérandes
    }
    .help = une négation ou un front en a un, `LessThan` et `GreaterThan` en ont deux, et les autres deux ou plus
import-wants-integer = ce terme est un booléen, là où il faut un entier
    .help = vérifiez l'élément `sort` de ses variables
import-wants-boolean = ce terme est un entier, là où il faut un booléen
    .help = comparez-le à une valeur, ou vérifiez l'élément `sort` de ses variables
import-writes-step = une action ne peut pas écrire une variable d'étape
    .help = utilisez un ordre de forçage

## What an import leaves out or interprets. Each is also a comment of the chart, so it stays on one line.

import-remark = import : { $text }
import-unread-attribute = l'attribut `{ $name }="{ $value }"` de `{ $tag }` n'est pas repris
    .help = il est inconnu ou sans effet ici ; vérifiez que le grafcet n'en a pas besoin
import-unread-element = l'élément `{ $tag }` contenu dans `{ $parent }` n'est pas repris
    .help = il est inconnu ou sans effet ici ; vérifiez que le grafcet n'en a pas besoin
import-unread-text = le texte contenu dans `{ $tag }` n'est pas repris
    .help = vérifiez que le grafcet n'en a pas besoin
import-renamed = `{ $old }` devient `{ $new }`, car ce nom est déjà pris ou ne peut pas s'écrire
    .help = renommez-le dans le modèle pour choisir vous-même
import-delay-name = la variable `{ $name }` est lue comme la temporisation que son nom décrit, et n'est pas déclarée
    .help = renommez-la dans le modèle si c'est une vraie variable
import-no-delay-name = `{ $name }` ressemble à une temporisation, mais reste une variable
    .help = seul est lu comme une temporisation un booléen qui n'est pas une sortie, qu'aucune action n'écrit et qui nomme une étape
import-unused-time = l'attribut `{ $name }` n'est pas repris, car `timeConditionType` vaut `{ $kind }`
    .help = si vous vouliez une temporisation, réglez le type dans le modèle ou écrivez-la dans le grafcet
import-unused-steps = les étapes forcées ({ $steps }) ne sont pas reprises, car `forcingOrderType` vaut `{ $kind }`
    .help = si elles sont voulues, réglez le type sur `explicitSituation` ou écrivez-les entre les accolades
import-empty-grafcet = un grafcet partiel sans étape n'est pas repris
    .help = supprimez-le du modèle
import-nested-grafcet = un grafcet partiel imbriqué est indépendant : le forçage ou l'encapsulation de celui qui le contient ne l'atteint pas
    .help = donnez-lui au besoin son propre ordre de forçage ou sa propre étape encapsulante
import-encloses-nothing = l'étape encapsulante { $label } n'encapsule rien, et devient une étape ordinaire
    .help = donnez-lui un grafcet partiel si c'était l'intention
import-loose-bar = une barre de synchronisation sans liaison en amont ou en aval n'est pas reprise
    .help = tracez ses liaisons, ou supprimez-la
import-loose-link = un lien d'action sans `{ $name }` n'est pas repris
    .help = reliez-le à une étape et à une action, ou supprimez-le
import-loose-action = l'action { $id } n'est associée à aucune étape, et n'est pas reprise
    .help = associez-la à une étape, ou supprimez-la
