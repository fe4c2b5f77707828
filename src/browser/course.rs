//! The lesson that is being taken, and the map of the course.

use super::protocol::{Course, Lesson, Skill, Taking};
use crate::teach::course;
use crate::teach::progress::Progress;
use crate::teach::tutor::Tutor;

pub fn taking(tutor: &Tutor) -> Option<Taking> {
    let lesson = tutor.lesson()?;
    let (task, tasks) = tutor.count_tasks();
    Some(Taking {
        name: lesson.name.clone(),
        label: (!lesson.chapter.is_empty()).then(|| lesson.label.clone()),
        title: lesson.title.clone(),
        task,
        tasks,
        streak: tutor.streak(),
        paused: tutor.is_paused(),
        is_earned: tutor.is_earned(),
        next: tutor.next_lesson().map(|next| next.title.clone()),
    })
}

pub fn map(progress: &Progress) -> Course {
    let mut lessons = Vec::new();
    for lesson in course::in_order() {
        lessons.push(Lesson {
            is_done: progress.has_done(&lesson.name),
            is_optional: lesson.chapter != course::MAIN,
            name: lesson.name,
            title: lesson.title,
            chapter: lesson.chapter,
        });
    }
    let weakest = progress.weakest();
    let mut skills = Vec::new();
    for skill in progress.skills() {
        skills.push(Skill {
            name: skill.topic.name(),
            standing: skill.standing(),
            is_weakest: Some(skill.topic) == weakest,
            recent: skill.recent,
        });
    }
    Course { lessons, skills }
}
